"""The claw slip clutch, its coil spring and its stack of disc springs."""
