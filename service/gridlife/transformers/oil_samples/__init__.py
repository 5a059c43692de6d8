"""Oil and gas samples of power transformers, as laboratories report them."""
