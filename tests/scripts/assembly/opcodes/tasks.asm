.program p
  .trigger_on_init
  ldc_string "first" ldc_int 32 spawn worker
  dup task_running concat 1 print  ; expect in frame 0: 1
  dup task_join                    ; expect in frame 3: first
  task_running concat 1 print      ; expect in frame 4: 0

  ldc_string "stopped" ldc_int 32 spawn worker
  iconst_0 sleep
  dup task_stop
  dup task_stop
  dup task_join
  task_running concat 1 print      ; expect in frame 5: 0
  zero task task_running concat 1 print ; expect: 0
.end_program

.program worker(string name, int delay)
  iload delay sleep
  aload name print
.end_program
