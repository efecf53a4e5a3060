; None of these words is reserved.
.struct vec2(int own)
.type map(int, int)
.function map(I)I iload 1 iconst_1 iadd ireturn .end_function

.program p .trigger_on_init
  iconst_1 call map cast_inttostring print                                  ; expect: 2
  struct_first vec2 cast_tostring vec2 print                                ; expect: vec2(own: 0)
  zero map(int, function(void, int[]))[] list_length cast_inttostring print ; expect: 0
.end_program
