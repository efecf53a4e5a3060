.program p ; expect error: the variable 'far' has a slot, type or range that does not exist
  .limit_locals 2
  .local 5 int far
.end_program
