.extern int getHealth(int wizard)
.extern void setHealth(int wizard, int amount)

.program p
  .trigger_on_init
  iconst_1 ldc_int 7 call_host setHealth      ; expect stat: 1 "health" 7
  iconst_1 call_host getHealth concat 1 print ; expect: 7
.end_program
