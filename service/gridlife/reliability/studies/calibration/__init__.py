"""Scaling a fault-rate set until the model gives the observed SAIFI and SAIDI."""
