.program p .trigger_on_init
  ldc_string "rope" astore 1
  take string 1 print                                           ; expect: rope
  aload 1 str_length cast_inttostring print                     ; expect: 0
  ldc_float 2 vec_splat vec3 store vec3 2
  take vec3 2 cast_tostring vec3 print                          ; expect: (2, 2, 2)
  load vec3 2 cast_tostring vec3 print                          ; expect: (0, 0, 0)
  iconst_4 list_push int[] 3
  load int[] 3 take int[] 3 list_join cast_tostring int[] print ; expect: [4, 4]
  load int[] 3 cast_tostring int[] print                        ; expect: []
.end_program
