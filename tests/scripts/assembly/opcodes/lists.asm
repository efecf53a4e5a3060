.global int[][] grid

.program p
  .trigger_on_init
  iconst_1 iconst_2 iconst_3 list_new int[] 3 store int[] 1
  load int[] 1 list_length concat 1 print                                        ; expect: 3
  load int[] 1 iconst_2 list_get concat 1 print                                  ; expect: 3
  load int[] 1 iconst_2 list_contains concat 1 print                             ; expect: 1
  load int[] 1 iconst_4 list_contains concat 1 print                             ; expect: 0
  load int[] 1 dup list_join cast_tostring int[] print                           ; expect: [1, 2, 3, 1, 2, 3]

  load int[] 1 store int[] 2
  iconst_4 list_push int[] 1 load int[] 1 cast_tostring int[] print              ; expect: [1, 2, 3, 4]
  list_pop int[] 1 concat 1 print                                                ; expect: 4
  iconst_0 iconst_5 list_insert int[] 1 load int[] 1 cast_tostring int[] print   ; expect: [5, 1, 2, 3]
  iconst_4 iconst_0 list_insert int[] 1 load int[] 1 cast_tostring int[] print   ; expect: [5, 1, 2, 3, 0]
  iconst_2 list_remove int[] 1 concat 1 print                                    ; expect: 2
  iconst_1 ldc_int 9 set int[] 1 1 load int[] 1 cast_tostring int[] print        ; expect: [5, 9, 3, 0]
  ; The copy saw none of that.
  load int[] 2 cast_tostring int[] print                                         ; expect: [1, 2, 3]

  load int[] 2 dup list_new int[][] 2 gstore grid
  iconst_1 iconst_0 ldc_int 10 update iadd global grid 2 concat 1 print          ; expect: 1
  iconst_0 list_pop global grid 1 concat 1 print                                 ; expect: 3
  gload grid cast_tostring int[][] print                                         ; expect: [[1, 2], [11, 2, 3]]
  iconst_0 load int[] 2 update list_join global grid 1 list_length concat 1 print ; expect: 2
  gload grid cast_tostring int[][] print                                         ; expect: [[1, 2, 1, 2, 3], [11, 2, 3]]
.end_program
