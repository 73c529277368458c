"""Holds what the unconfined and triaxial tests in lab/methods/ are built from."""
