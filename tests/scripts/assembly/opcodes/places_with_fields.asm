.struct Unit(vec3 at, int health = 100, map(string, int) bag)
.global Unit[] party

.program p .trigger_on_init
  struct_first Unit dup list_new Unit[] 2 gstore party
  gload party store Unit[] 1
  iconst_1 iconst_5 update isub global party ([], health)
  cast_inttostring print   ; expect: 100
  iconst_1 ldc_string "rope" iconst_2 update iadd global party ([], bag, [])
  cast_inttostring print   ; expect: 0
  iconst_1 ldc_float 2 vec_splat vec3 update vadd global party ([], at)
  cast_tostring vec3 print ; expect: (0, 0, 0)
  iconst_1 ldc_float 9 set global party ([], at, z)
  iconst_1 get global party 1
  cast_tostring Unit print ; expect: Unit(at: (2, 2, 9), health: 95, bag: {rope: 2})

  ; Neither the other item nor the earlier copy has changed.
  iconst_0 get global party ([], health)
  cast_inttostring print               ; expect: 100
  iconst_1 get Unit[] 1 ([], bag)
  cast_tostring map(string, int) print ; expect: {}
.end_program
