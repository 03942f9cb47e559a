//! The `nmea` example and a small console, as a static library for C.
//!
//! It has a panic handler and no allocator, so it does not build if anything brings in `std` or `alloc`.

#![no_std]
#![deny(warnings)]

mod console;
#[path = "../../examples/nmea/receiver.rs"]
mod receiver;
#[path = "../../examples/nmea/sentence.rs"]
mod sentence;

use core::fmt::{self, Write};

use receiver::Receiver;

unsafe extern "C" {
    safe fn serial_read() -> i32;
    safe fn serial_write(byte: u8);
    safe fn halt() -> !;
}

struct Serial;

impl Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| serial_write(byte));
        Ok(())
    }
}

/// Answers each sentence with its value or its error, until `serial_read` gives no byte.
#[unsafe(no_mangle)]
extern "C" fn listen_to_serial() {
    let mut receiver = Receiver::new();
    while let Ok(byte) = u8::try_from(serial_read()) {
        let _ = match receiver.feed(byte) {
            Some(Ok(sentence)) => writeln!(Serial, "{sentence:?}"),
            Some(Err(rejection)) => writeln!(Serial, "{rejection}"),
            None => Ok(()),
        };
    }
}

/// Answers a command that was typed, of `length` bytes at `line`.
#[unsafe(no_mangle)]
unsafe extern "C" fn answer_command(line: *const u8, length: usize) {
    // SAFETY: the board passes its own buffer, and leaves it alone until this returns.
    let _ = console::answer(unsafe { core::slice::from_raw_parts(line, length) }, &mut Serial);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}

const _: () = assert!(size_of::<descant::Error>() <= 88);
