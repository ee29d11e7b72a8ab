"""PyJobShop's problems and solutions. The package is imported only when a function is called."""
