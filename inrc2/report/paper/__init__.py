"""Tables and plots for a paper."""
