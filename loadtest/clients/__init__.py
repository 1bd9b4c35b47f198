"""Clients that compare every byte they get with what it should be."""
