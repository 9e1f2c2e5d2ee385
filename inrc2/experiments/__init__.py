"""Many runs: benchmarks, seed sweeps, their statistics, and tuning."""
