"""Measures, statistics, studies, reports and the papers' claims."""
