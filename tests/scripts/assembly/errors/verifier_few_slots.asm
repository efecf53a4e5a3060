.function void f(int a, int b) ; expect error: 'f' has fewer slots than parameters
  .limit_locals 2
.end_function
