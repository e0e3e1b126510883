"""The draughtsman's work: choose the scale, arrange the views and place the dimensions."""
