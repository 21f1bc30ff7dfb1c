// How C, which can address only its own memory, reads and writes the core's. They are all inlined.

export function loadWord(at: usize): i32 {
  return load<i32>(at);
}

export function loadLong(at: usize): i64 {
  return load<i64>(at);
}

export function loadReal(at: usize): f64 {
  return load<f64>(at);
}

export function storeWord(at: usize, content: i32): void {
  store<i32>(at, content);
}

export function storeReal(at: usize, content: f64): void {
  store<f64>(at, content);
}
