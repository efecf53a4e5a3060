#pragma once

// What `PXD_STRUCT` needs of the preprocessor, which has no loops: `PXD_EACH(f, T, a, b)` is `f(T, a), f(T, b)`.

#define PXD_FIELD_POINTER(Type, field) &Type::field // NOLINT(bugprone-macro-parentheses): it names a member
#define PXD_FIELD_NAME(Type, field) #field

// MSVC's older preprocessor splits `__VA_ARGS__` only when it scans them again.
#define PXD_RESCAN(...) __VA_ARGS__

// clang-format off
#define PXD_EACH_1(f, T, a) f(T, a)
#define PXD_EACH_2(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_1(f, T, __VA_ARGS__))
#define PXD_EACH_3(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_2(f, T, __VA_ARGS__))
#define PXD_EACH_4(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_3(f, T, __VA_ARGS__))
#define PXD_EACH_5(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_4(f, T, __VA_ARGS__))
#define PXD_EACH_6(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_5(f, T, __VA_ARGS__))
#define PXD_EACH_7(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_6(f, T, __VA_ARGS__))
#define PXD_EACH_8(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_7(f, T, __VA_ARGS__))
#define PXD_EACH_9(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_8(f, T, __VA_ARGS__))
#define PXD_EACH_10(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_9(f, T, __VA_ARGS__))
#define PXD_EACH_11(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_10(f, T, __VA_ARGS__))
#define PXD_EACH_12(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_11(f, T, __VA_ARGS__))
#define PXD_EACH_13(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_12(f, T, __VA_ARGS__))
#define PXD_EACH_14(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_13(f, T, __VA_ARGS__))
#define PXD_EACH_15(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_14(f, T, __VA_ARGS__))
#define PXD_EACH_16(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_15(f, T, __VA_ARGS__))
#define PXD_EACH_17(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_16(f, T, __VA_ARGS__))
#define PXD_EACH_18(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_17(f, T, __VA_ARGS__))
#define PXD_EACH_19(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_18(f, T, __VA_ARGS__))
#define PXD_EACH_20(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_19(f, T, __VA_ARGS__))
#define PXD_EACH_21(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_20(f, T, __VA_ARGS__))
#define PXD_EACH_22(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_21(f, T, __VA_ARGS__))
#define PXD_EACH_23(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_22(f, T, __VA_ARGS__))
#define PXD_EACH_24(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_23(f, T, __VA_ARGS__))
#define PXD_EACH_25(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_24(f, T, __VA_ARGS__))
#define PXD_EACH_26(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_25(f, T, __VA_ARGS__))
#define PXD_EACH_27(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_26(f, T, __VA_ARGS__))
#define PXD_EACH_28(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_27(f, T, __VA_ARGS__))
#define PXD_EACH_29(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_28(f, T, __VA_ARGS__))
#define PXD_EACH_30(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_29(f, T, __VA_ARGS__))
#define PXD_EACH_31(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_30(f, T, __VA_ARGS__))
#define PXD_EACH_32(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_31(f, T, __VA_ARGS__))
#define PXD_EACH_33(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_32(f, T, __VA_ARGS__))
#define PXD_EACH_34(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_33(f, T, __VA_ARGS__))
#define PXD_EACH_35(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_34(f, T, __VA_ARGS__))
#define PXD_EACH_36(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_35(f, T, __VA_ARGS__))
#define PXD_EACH_37(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_36(f, T, __VA_ARGS__))
#define PXD_EACH_38(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_37(f, T, __VA_ARGS__))
#define PXD_EACH_39(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_38(f, T, __VA_ARGS__))
#define PXD_EACH_40(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_39(f, T, __VA_ARGS__))
#define PXD_EACH_41(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_40(f, T, __VA_ARGS__))
#define PXD_EACH_42(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_41(f, T, __VA_ARGS__))
#define PXD_EACH_43(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_42(f, T, __VA_ARGS__))
#define PXD_EACH_44(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_43(f, T, __VA_ARGS__))
#define PXD_EACH_45(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_44(f, T, __VA_ARGS__))
#define PXD_EACH_46(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_45(f, T, __VA_ARGS__))
#define PXD_EACH_47(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_46(f, T, __VA_ARGS__))
#define PXD_EACH_48(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_47(f, T, __VA_ARGS__))
#define PXD_EACH_49(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_48(f, T, __VA_ARGS__))
#define PXD_EACH_50(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_49(f, T, __VA_ARGS__))
#define PXD_EACH_51(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_50(f, T, __VA_ARGS__))
#define PXD_EACH_52(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_51(f, T, __VA_ARGS__))
#define PXD_EACH_53(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_52(f, T, __VA_ARGS__))
#define PXD_EACH_54(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_53(f, T, __VA_ARGS__))
#define PXD_EACH_55(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_54(f, T, __VA_ARGS__))
#define PXD_EACH_56(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_55(f, T, __VA_ARGS__))
#define PXD_EACH_57(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_56(f, T, __VA_ARGS__))
#define PXD_EACH_58(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_57(f, T, __VA_ARGS__))
#define PXD_EACH_59(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_58(f, T, __VA_ARGS__))
#define PXD_EACH_60(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_59(f, T, __VA_ARGS__))
#define PXD_EACH_61(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_60(f, T, __VA_ARGS__))
#define PXD_EACH_62(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_61(f, T, __VA_ARGS__))
#define PXD_EACH_63(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_62(f, T, __VA_ARGS__))
#define PXD_EACH_64(f, T, a, ...) f(T, a), PXD_RESCAN(PXD_EACH_63(f, T, __VA_ARGS__))
#define PXD_PICK( \
  a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, \
  a17, a18, a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31, a32, \
  a33, a34, a35, a36, a37, a38, a39, a40, a41, a42, a43, a44, a45, a46, a47, a48, \
  a49, a50, a51, a52, a53, a54, a55, a56, a57, a58, a59, a60, a61, a62, a63, a64, count, ...) PXD_EACH_##count
#define PXD_EACH(f, T, ...) PXD_RESCAN(PXD_RESCAN(PXD_PICK(__VA_ARGS__, \
  64, 63, 62, 61, 60, 59, 58, 57, 56, 55, 54, 53, 52, 51, 50, 49, \
  48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37, 36, 35, 34, 33, \
  32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, \
  16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))(f, T, __VA_ARGS__))
// clang-format on
