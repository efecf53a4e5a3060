.function void show2(vec2 v) load vec2 v cast_tostring vec2 print .end_function
.function void show3(vec3 v) load vec3 v cast_tostring vec3 print .end_function

.program p .trigger_on_init
  ldc_float 1 ldc_float 2 ldc_float 2 vec_new vec3 store vec3 1
  ldc_float 4 ldc_float -2 ldc_float 2 vec_new vec3 store vec3 2
  ldc_float 3 ldc_float 4 vec_new vec2 store vec2 3

  load vec3 1 load vec3 2 vadd call show3                  ; expect: (5, 0, 4)
  load vec3 1 load vec3 2 vsub call show3                  ; expect: (-3, 4, 0)
  load vec3 1 load vec3 2 vmul call show3                  ; expect: (4, -4, 4)
  load vec3 1 load vec3 2 vdiv call show3                  ; expect: (0.25, -1, 1)
  load vec3 2 vneg call show3                              ; expect: (-4, 2, -2)
  load vec2 3 ldc_float 0.5 vec_splat vec2 vmul call show2 ; expect: (1.5, 2)
  load vec2 3 zero vec2 vdiv call show2                    ; expect: (inf, inf)
  load vec2 3 dup vadd load vec2 3 vneg vsub call show2    ; expect: (9, 12)
  load vec3 2 get_field 1 cast_tostring float print        ; expect: -2
.end_program
