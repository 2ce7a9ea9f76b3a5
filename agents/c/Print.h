/* Print.h: Arduino's base class of all that can be printed to. A subclass defines write(uint8_t). */
#if defined(__cplusplus) && !defined(WANET_PRINT_H)
#define WANET_PRINT_H

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { BIN = 2, OCT = 8, DEC = 10, HEX = 16 };

/* There is one kind of memory, so a text "in flash" serves as an ordinary one too. */
class __FlashStringHelper;
struct FlashText {
  const char *text;
  constexpr operator const char *() const { return text; }
  operator const __FlashStringHelper *() const { return reinterpret_cast<const __FlashStringHelper *>(text); }
};
#define F(text) (FlashText{text})

/* With no lines of their own, inlined functions leave a trap at the caller's line. */
#ifdef __clang__
#pragma clang attribute push(__attribute__((nodebug)), apply_to = hasType(functionType))
#endif

class Print;

class Printable {
 public:
  virtual size_t printTo(Print &out) const = 0;
};

class Print {
 public:
  virtual size_t write(uint8_t value) = 0;
  virtual size_t write(const uint8_t *bytes, size_t length) {
    size_t done = 0;
    while (done < length && write(bytes[done])) done++;
    return done;
  }
  size_t write(const char *text, size_t length) { return write(reinterpret_cast<const uint8_t *>(text), length); }
  size_t write(const char *text) { return text ? write(text, strlen(text)) : 0; }
  virtual int availableForWrite() { return 0; }
  virtual void flush() {}

  size_t print(const char *text) { return write(text); }
  size_t print(FlashText stored) { return write(stored.text); }
  size_t print(const __FlashStringHelper *text) { return write(reinterpret_cast<const char *>(text)); }
  size_t print(const Printable &value) { return value.printTo(*this); }
  size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
  size_t print(double value, int decimals = 2) { return printf("%.*f", decimals, value); }
  size_t print(int value, int base = DEC) { return print(static_cast<long>(value), base); }
  size_t print(unsigned value, int base = DEC) { return digits(value, base); }
  size_t print(unsigned long value, int base = DEC) { return digits(value, base); }
  size_t print(unsigned long long value, int base = DEC) { return digits(value, base); }
  size_t print(long value, int base = DEC) { return base == DEC ? printf("%ld", value) : digits(uint32_t(value), base); }
  size_t print(long long value, int base = DEC) { return base == DEC ? printf("%lld", value) : digits(value, base); }

  size_t println() { return print('\n'); }
  template <class Value> size_t println(const Value &value) { return line(print(value)); }
  template <class Value> size_t println(Value value, int format) { return line(print(value, format)); }

  __attribute__((format(printf, 2, 3))) size_t printf(const char *format, ...) {
    va_list list;
    va_start(list, format);
    const int length = vsnprintf(nullptr, 0, format, list);
    va_end(list);
    if (length < 0) return 0;
    char *const text = static_cast<char *>(__builtin_alloca(length + 1));
    va_start(list, format);
    vsnprintf(text, length + 1, format, list);
    va_end(list);
    return write(text, length);
  }

 private:
  size_t line(size_t length) { return length + println(); }

  size_t digits(unsigned long long value, unsigned base) {
    if (base < BIN || base > HEX) base = DEC;
    const size_t before = value >= base ? digits(value / base, base) : 0;
    return before + print("0123456789ABCDEF"[value % base]);
  }
};

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
