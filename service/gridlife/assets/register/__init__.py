"""The asset register: lines, pylons and components."""
