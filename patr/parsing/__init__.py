"""From a sentence to its analyses: tokens, words, chart, forest, trees."""
