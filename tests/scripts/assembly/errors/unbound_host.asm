.extern int noSuchFunction(int a) ; expect error: noSuchFunction

.program p
  .trigger_on_init
  iconst_1 call_host noSuchFunction pop
.end_program
