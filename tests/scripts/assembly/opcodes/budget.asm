; set budget: 3
; set frames: 5
.program p
  .trigger_on_init
  nop ldc_string "third" print  ; expect in frame 0: third
  nop nop ldc_string "seventh"
  print                         ; expect in frame 2: seventh
forever:
  goto forever
.end_program
