"""The parts that pages are laid out from: those about the `network`, `solving` and the `plan`."""
