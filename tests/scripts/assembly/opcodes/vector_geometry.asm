.function void show2(vec2 v) load vec2 v cast_tostring vec2 print .end_function
.function void show3(vec3 v) load vec3 v cast_tostring vec3 print .end_function
.function void showFloat(float x) load float x cast_tostring float print .end_function

.program p .trigger_on_init
  ldc_float 1 ldc_float 2 ldc_float 2 vec_new vec3 store vec3 1
  ldc_float 4 ldc_float -2 ldc_float 2 vec_new vec3 store vec3 2
  ldc_float 3 ldc_float 4 vec_new vec2 store vec2 3

  load vec3 1 load vec3 2 vdot call showFloat                  ; expect: 4
  load vec2 3 dup vdot call showFloat                          ; expect: 25
  load vec3 1 load vec3 2 vcross call show3                    ; expect: (8, 6, -10)
  load vec2 3 ldc_float 1 vec_splat vec2 vcross call showFloat ; expect: -1
  load vec3 1 vlength call showFloat                           ; expect: 3
  load vec2 3 vlength call showFloat                           ; expect: 5
  load vec3 1 load vec3 2 vdistance call showFloat             ; expect: 5
  load vec2 3 vnormalize call show2                            ; expect: (0.6, 0.8)
  zero vec3 vnormalize call show3                              ; expect: (0, 0, 0)
  load vec3 1 load vec3 2 ldc_float 0.5 vlerp call show3       ; expect: (2.5, 0, 2)
.end_program
