"""The machine elements that ship with Sizewright; each is registered by entry point."""
