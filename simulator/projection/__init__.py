"""From a fit and strategies to what each strategy would bring."""
