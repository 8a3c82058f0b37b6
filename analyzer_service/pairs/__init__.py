"""Chemical and protein pairs from English abstracts, bootstrapped from seeds (Yan et al. 2012)."""
