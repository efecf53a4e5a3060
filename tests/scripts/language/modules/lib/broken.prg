export int f() { return nope; }
