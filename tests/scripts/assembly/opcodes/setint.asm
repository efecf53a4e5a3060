.program p
  .trigger_on_init
  ldc_string "door" iconst_1 iconst_2 setint_mdl       ; expect setint: "mdl" "door" 1 2
  ldc_string "smoke" iconst_3 iconst_4 setint_particle ; expect setint: "particle" "smoke" 3 4
  ldc_string "hero" iconst_5 ldc_int -6 setint_ply     ; expect setint: "ply" "hero" 5 -6
  ldc_string "torch" iconst_0 ldc_int 80 setint_light  ; expect setint: "light" "torch" 0 80
  ldc_string "main" iconst_2 iconst_1 setint_cam       ; expect setint: "cam" "main" 2 1
  ldc_string "" iconst_0 ldc_int 75 setint_ply         ; expect: hp: 75
.end_program
