//! What a worker needs of the operating system.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::process::{Command, ExitStatus};

/// Takes standard output for the protocol, and sends what drivers print there to standard error.
pub(super) fn take_stdout() -> io::Result<File> {
    #[cfg(unix)]
    let own = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    #[cfg(windows)]
    let own = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
    // SAFETY: both descriptors are open, and nothing else is using them yet.
    unsafe {
        libc::dup2(2, 1);
        #[cfg(windows)]
        {
            use windows_sys::Win32::System::Console::*;
            SetStdHandle(STD_OUTPUT_HANDLE, GetStdHandle(STD_ERROR_HANDLE));
        }
    }
    Ok(own.into())
}

/// Makes a crash end the process at once: no core file, no dialog, no debugger.
#[cfg(unix)]
pub(super) fn crash_quietly() {
    // SAFETY: the structure is valid for the call.
    unsafe { libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) };
}

#[cfg(windows)]
pub(super) fn crash_quietly() {
    use windows_sys::Win32::System::Diagnostics::Debug::*;
    unsafe extern "system" fn end(exception: *const EXCEPTION_POINTERS) -> i32 {
        // SAFETY: the system passes a valid record.
        exit_now(unsafe { (*(*exception).ExceptionRecord).ExceptionCode })
    }
    // SAFETY: both only change how this process meets a fault.
    unsafe {
        SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
        SetUnhandledExceptionFilter(Some(end));
    }
}

/// Keeps the memory of one context for the next, which makes a new context much cheaper.
pub(super) fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 16 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
    }
}

/// Ends the process without running the driver's exit handlers, which may hang with it.
pub(super) fn exit_now(code: i32) -> ! {
    // SAFETY: neither call has a precondition.
    unsafe {
        #[cfg(windows)]
        {
            use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
            TerminateProcess(GetCurrentProcess(), code as u32);
        }
        libc::_exit(code)
    }
}

/// Returns once the runner has closed this worker's standard input, without reading from it.
#[cfg(unix)]
pub(super) fn wait_for_hangup() {
    // Linux reports a hangup with no event asked for. macOS does only to one who asks for input.
    let events = if cfg!(target_os = "linux") { 0 } else { libc::POLLIN };
    loop {
        let mut input = libc::pollfd { fd: 0, events, revents: 0 };
        // SAFETY: the pointer is to one valid entry.
        if unsafe { libc::poll(&mut input, 1, -1) } > 0 && input.revents & !libc::POLLIN != 0 {
            return;
        }
        // A request is waiting for the main thread, or a signal came.
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}

#[cfg(windows)]
pub(super) fn wait_for_hangup() {
    use std::os::windows::io::AsRawHandle;
    use std::ptr::null_mut;
    use windows_sys::Win32::System::Pipes::PeekNamedPipe;
    let input = io::stdin().as_raw_handle();
    // SAFETY: the handle is open, and with no buffer nothing is written.
    while unsafe { PeekNamedPipe(input, null_mut(), 0, null_mut(), null_mut(), null_mut()) } != 0 {
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}

/// Keeps Ctrl-C from reaching a worker, where it would look like a crash.
pub(super) fn shield_from_interrupt(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        command,
        windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP,
    );
}

/// How a process ended, without what differs from one machine to the next.
pub(super) fn describe(status: ExitStatus) -> String {
    match status.code() {
        Some(code @ 0..=255) => format!("the process exited with code {code}"),
        Some(code) => format!("the process ended with exception {code:#010X}"),
        None => format!(
            "the process ended by {}",
            status.to_string().replace(':', "").replace(" (core dumped)", "")
        ),
    }
}
