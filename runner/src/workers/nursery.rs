//! A process that has loaded Mesa's libraries and listed the cases, and from which workers are forked.
//!
//! Loading LLVM is most of what a new worker costs. The nursery makes no call into the libraries,
//! so each worker still opens the driver for itself.
#![allow(unsafe_code)]

use super::os;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};
use rustix::process::{Pid, Signal, WaitOptions, kill_process, setpgid, waitpid};
use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout};
use std::collections::BTreeSet;
use std::io::{self, IoSlice, IoSliceMut, Read};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// In the nursery's environment, the libraries that it is to load.
const VARIABLE: &str = "PIXELPROOF_NURSERY";
/// Parts of the names of libraries that are known to start no thread and open no file as they load.
const QUIET_LIBRARIES: [&str; 5] =
    ["libLLVM", "libgallium", "libEGL_mesa", "libGLX_mesa", "_dri.so"];
const PATIENCE: Duration = Duration::from_secs(30);

/// A request is one of these and a process id, and its answer is one number.
const FORK: i32 = 0;
const STATUS: i32 = 1;
const END: i32 = 2;
const NOTHING: i32 = -1;

/// The libraries of this process that a nursery could load ahead. There are none beside a preloaded
/// one, which may set something up for each process as it loads.
pub(super) fn libraries() -> Vec<PathBuf> {
    if std::env::var_os("LD_PRELOAD").is_some_and(|list| !list.is_empty()) {
        return Vec::new();
    }
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let is_quiet = |path: &&str| {
        let name = path.rsplit('/').next().unwrap_or_default();
        QUIET_LIBRARIES.iter().any(|part| name.contains(part))
    };
    let paths = maps.lines().filter_map(|line| line.get(line.find('/')?..));
    paths.filter(is_quiet).collect::<BTreeSet<_>>().into_iter().map(PathBuf::from).collect()
}

/// The runner's side.
pub(super) struct Nursery {
    /// It is given up at its first fault, as its answers could then be out of step.
    socket: Mutex<Option<UnixStream>>,
    process: Child,
}

/// A worker that a nursery has forked. It is ended when this is dropped.
pub(super) struct Fork {
    nursery: Arc<Nursery>,
    id: i32,
}

impl Nursery {
    /// `command` is that of a worker.
    pub fn start(mut command: Command, libraries: &[PathBuf]) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_read_timeout(Some(PATIENCE))?;
        command.env(VARIABLE, std::env::join_paths(libraries).map_err(io::Error::other)?);
        command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Self { process: command.spawn()?, socket: Mutex::new(Some(socket)) })
    }

    /// A worker with these as its standard input, output and error.
    pub fn fork(self: &Arc<Self>, pipes: [&dyn AsFd; 3]) -> io::Result<Fork> {
        match self.ask([FORK, 0], &pipes.map(AsFd::as_fd))? {
            NOTHING => Err(io::Error::other("the nursery cannot fork")),
            id => Ok(Fork { nursery: Arc::clone(self), id }),
        }
    }

    fn ask(&self, request: [i32; 2], pipes: &[BorrowedFd]) -> io::Result<i32> {
        let mut kept = self.socket.lock().unwrap_or_else(PoisonError::into_inner);
        let mut socket = kept.take().ok_or_else(|| io::Error::other("the process is lost"))?;
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
        let mut passed = SendAncillaryBuffer::new(&mut space);
        passed.push(SendAncillaryMessage::ScmRights(pipes));
        let bytes = request.map(i32::to_ne_bytes);
        sendmsg(&socket, &[IoSlice::new(bytes.as_flattened())], &mut passed, SendFlags::NOSIGNAL)?;
        let mut answer = [0; 4];
        socket.read_exact(&mut answer)?;
        *kept = Some(socket);
        Ok(i32::from_ne_bytes(answer))
    }
}

impl Drop for Nursery {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

impl Fork {
    pub fn id(&self) -> u32 {
        self.id as u32
    }

    /// Like [`Child::try_wait`].
    pub fn try_wait(&self) -> io::Result<Option<ExitStatus>> {
        let status = self.nursery.ask([STATUS, self.id], &[])?;
        Ok((status != NOTHING).then(|| ExitStatus::from_raw(status)))
    }
}

impl Drop for Fork {
    fn drop(&mut self) {
        self.nursery.ask([END, self.id], &[]).ok();
    }
}

/// If this process was started as a nursery, serves as one, and returns only in each new worker.
pub(crate) fn serve_if_nursery() {
    let Some(libraries) = std::env::var_os(VARIABLE) else { return };
    for library in std::env::split_paths(&libraries) {
        // SAFETY: the first worker has loaded the same library. One that is gone is the driver's
        // to miss.
        std::mem::forget(unsafe { libloading::Library::new(library) });
    }
    pixelproof_suites::cases();
    if !std::fs::read_dir("/proc/self/task").is_ok_and(|threads| threads.count() == 1) {
        os::exit_now(0);
    }
    let Ok(pipes) = serve() else { os::exit_now(0) };
    let takes = [dup2_stdin, dup2_stdout, dup2_stderr];
    if takes.into_iter().zip(pipes).any(|(take, pipe)| take(pipe).is_err()) {
        os::exit_now(0);
    }
    setpgid(None, None).ok();
}

/// Gives a new worker its pipes. In the nursery itself it only ends with an error.
fn serve() -> io::Result<Vec<OwnedFd>> {
    // An id is the worker's only until it has been waited for.
    let (mut living, mut ended) = (BTreeSet::new(), Vec::new());
    let status = |id: i32| waitpid(Pid::from_raw(id), WaitOptions::NOHANG).ok().flatten();
    loop {
        let ([kind, id], pipes) = receive()?;
        let answer = match kind {
            // SAFETY: the process has one thread.
            FORK => match unsafe { libc::fork() } {
                0 => return Ok(pipes),
                id => {
                    living.extend((id != NOTHING).then_some(id));
                    id
                }
            },
            STATUS => status(id).map_or(NOTHING, |(_, status)| {
                living.remove(&id);
                status.as_raw()
            }),
            _ => {
                if let Some(process) = Pid::from_raw(id).filter(|_| living.remove(&id)) {
                    kill_process(process, Signal::KILL).ok();
                    ended.push(id);
                }
                ended.retain(|id| status(*id).is_none());
                NOTHING
            }
        };
        rustix::io::write(io::stdin(), &answer.to_ne_bytes())?;
    }
}

fn receive() -> io::Result<([i32; 2], Vec<OwnedFd>)> {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
    let (mut passed, mut words) = (RecvAncillaryBuffer::new(&mut space), [[0; 4]; 2]);
    let bytes = &mut [IoSliceMut::new(words.as_flattened_mut())];
    if recvmsg(io::stdin(), bytes, &mut passed, RecvFlags::WAITALL)?.bytes != size_of_val(&words) {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let pipes = passed.drain().filter_map(|message| match message {
        RecvAncillaryMessage::ScmRights(pipes) => Some(pipes),
        _ => None,
    });
    Ok((words.map(i32::from_ne_bytes), pipes.flatten().collect()))
}
