// Counts the calls of operator new in this program and its plugins. Include it in one file only.
#pragma once

#include <atomic>
#include <cstdlib>
#include <new>

namespace sigdec::testing {
inline std::atomic<long> allocations;
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  ++sigdec::testing::allocations;
  return std::malloc(bytes > 0 ? bytes : 1);
}
void* operator new(std::size_t bytes) {
  if (void* memory = operator new(bytes, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
