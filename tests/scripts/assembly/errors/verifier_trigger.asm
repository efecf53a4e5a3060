.program p(int a) ; expect error: 'p' has parameters that its trigger cannot fill
  .trigger_on_init
.end_program
