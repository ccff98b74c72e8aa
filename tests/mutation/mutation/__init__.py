"""Mutation testing of the gateware. docs/verification.md gives the method."""
