.program notAVector
  vec_new float ; expect error: vec_new needs a vector's type, not float
.end_program

.program tooFew
  zero float dup vec_new vec3 ; expect error: vec_new needs 3 values on the stack
.end_program

.program splatType
  zero float vec_splat float[] ; expect error: vec_splat needs a vector's type, not float[]
.end_program

.program splatInt
  iconst_1 vec_splat vec2 ; expect error: vec_splat needs a float
.end_program

.program noZ
  zero vec2 get_field 2 ; expect error: get_field needs a struct or a vector with a field 2
.end_program

.program vaddMixed
  zero vec2 zero vec3 vadd ; expect error: vadd needs a vec3
.end_program

.program vsubMixed
  zero vec2 zero vec3 vsub ; expect error: vsub needs a vec3
.end_program

.program vmulMixed
  zero vec2 zero vec3 vmul ; expect error: vmul needs a vec3
.end_program

.program vdivMixed
  zero vec2 zero vec3 vdiv ; expect error: vdiv needs a vec3
.end_program

.program vdotMixed
  zero vec2 zero vec3 vdot ; expect error: vdot needs a vec3
.end_program

.program vcrossMixed
  zero vec2 zero vec3 vcross ; expect error: vcross needs a vec3
.end_program

.program vdistanceMixed
  zero vec2 zero vec3 vdistance ; expect error: vdistance needs a vec3
.end_program

.program vnegFloat
  zero float vneg ; expect error: vneg needs a vector
.end_program

.program vlengthFloat
  zero float vlength ; expect error: vlength needs a vector
.end_program

.program vnormalizeFloat
  zero float vnormalize ; expect error: vnormalize needs a vector
.end_program

.program lerping
  zero vec2 dup dup vlerp ; expect error: vlerp needs a float
.end_program

.program flat
  zero vec2 dup vcross vneg ; expect error: vneg needs a vector
.end_program
