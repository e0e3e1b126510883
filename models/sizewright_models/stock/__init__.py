"""Stock sizes: standard series and catalogues that a study can search."""
