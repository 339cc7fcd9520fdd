"""Formula to verdict. Private to scoopcheck."""
