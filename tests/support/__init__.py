"""What the tests share: margins, naive algorithms, exact oracles and small experiments."""
