"""The reel of a grain harvester, after Narykow."""
