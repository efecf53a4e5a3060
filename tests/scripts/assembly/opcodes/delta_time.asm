.global float atLoad = call step
.function float step() delta_time return_value .end_function

.program p .trigger_on_init
  gload atLoad cast_tostring float print ; expect: 0
  iconst_1 sleep
  delta_time cast_tostring float print   ; expect in frame 1: 0.016
.end_program
