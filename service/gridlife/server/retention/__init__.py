"""Pruning the inputs, results and files of old jobs that nothing rests on."""
