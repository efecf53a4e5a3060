#pragma once

/* Marks what a shared build exports. */
#if defined(_WIN32) && defined(PXD_EXPORTING)
#define PXD_API __declspec(dllexport)
#elif defined(__GNUC__) && defined(PXD_EXPORTING)
#define PXD_API __attribute__((visibility("default")))
#else
#define PXD_API
#endif
