"""Units, at the edges only: read from what people type, and chosen for what they are shown."""
