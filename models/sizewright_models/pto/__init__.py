"""The PTO shaft between a tractor and its implement, after Reichel."""
