"""Sentences to typed readings: pynmea2 names the fields, and a small decoder for each type converts them."""
