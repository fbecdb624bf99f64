/*
 * Tells which x86-64 level can run here, before any .NET code does. This is C because C# cannot execute XGETBV,
 * which says whether the operating system saves the wide registers.
 */
#include <cpuid.h>

#define HAS(word, bits) (((word) & (bits)) == (bits))
#define SAVES_256_BITS 0x06u
#define SAVES_512_BITS 0xE6u

/* 4 or 3 for x86-64-v4 or -v3, and 1 for anything less. */
int demdec_x86_level(void)
{
    unsigned basic, structured, extended, saved, unused;
    if (!__get_cpuid(1, &unused, &unused, &basic, &unused)
        || !__get_cpuid_count(7, 0, &unused, &structured, &unused, &unused)
        || !__get_cpuid(0x80000001, &unused, &unused, &extended, &unused))
        return 1;

    if (!HAS(basic, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B)
        || !HAS(basic, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C | bit_MOVBE)
        || !HAS(structured, bit_AVX2 | bit_BMI | bit_BMI2)
        || !HAS(extended, bit_LZCNT))
        return 1;

    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
    if (!HAS(saved, SAVES_256_BITS))
        return 1;

    unsigned avx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;
    return HAS(structured, avx512) && HAS(saved, SAVES_512_BITS) ? 4 : 3;
}
