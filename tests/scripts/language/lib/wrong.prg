int wrong() { return "text"; }
