.program divide .trigger_on_init
  iconst_1 iconst_0 idiv ; expect fault: division by zero
  ldc_string "not reached" print
.end_program

.program remainder .trigger_on_init
  iconst_1 iload 1 irem ; expect fault: division by zero
  ldc_string "not reached" print
.end_program

.program updating .trigger_on_init
  iconst_0 update idiv int 1 ; expect fault: division by zero
  ldc_string "not reached" print
.end_program

.program random .trigger_on_init
  iconst_2 iconst_1 irandom ; expect fault: random(2, 1) has no number to choose
  ldc_string "not reached" print
.end_program

.program getting .trigger_on_init
  iconst_1 list_new int[] 1 iconst_1 list_get ; expect fault: index 1 is out of range for a list of 1 item
  ldc_string "not reached" print
.end_program

.program negative .trigger_on_init
  zero int[] ldc_int -1 list_get ; expect fault: index -1 is out of range
  ldc_string "not reached" print
.end_program

.program setting .trigger_on_init
  iconst_0 iconst_1 set int[] 1 1 ; expect fault: index 0 is out of range
  ldc_string "not reached" print
.end_program

.program popping .trigger_on_init
  list_pop int[] 1 ; expect fault: cannot pop from an empty list
  ldc_string "not reached" print
.end_program

.program inserting .trigger_on_init
  iconst_1 iconst_1 list_insert int[] 1 ; expect fault: index 1 is out of range
  ldc_string "not reached" print
.end_program

.program removing .trigger_on_init
  iconst_0 list_remove int[] 1 ; expect fault: index 0 is out of range
  ldc_string "not reached" print
.end_program

.global task self
.program joiner
  gload self task_join ; expect fault: cannot join itself
.end_program

.program survivor .trigger_on_init
  spawn joiner gstore self
  ldc_string "unharmed" print ; expect in frame 0: unharmed
.end_program
