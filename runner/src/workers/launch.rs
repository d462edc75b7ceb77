//! Starting and ending a worker's process.

#[cfg(target_os = "linux")]
use super::nursery::{Fork, Nursery};
use super::os;
use super::protocol::WORKER_VARIABLE;
use anyhow::{Context, Result};
use std::io::{self, PipeReader, PipeWriter};
#[cfg(unix)]
use std::os::fd::OwnedFd as Owned;
#[cfg(windows)]
use std::os::windows::io::OwnedHandle as Owned;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
#[cfg(target_os = "linux")]
use std::sync::{Arc, OnceLock};

/// For llvmpipe, unless the user has set them. Threads and optimised shaders pay for themselves on
/// large images, and only cost on 64 by 64 pixels.
pub const LLVMPIPE_SETTINGS: [(&str, &str); 2] =
    [("LP_NUM_THREADS", "0"), ("GALLIVM_PERF", "nopt")];

/// How to start a worker: this same program, told in its environment which driver to open.
#[derive(Clone, Debug)]
pub struct Launcher {
    /// The driver's name, which the worker's `open` function is given.
    pub driver: String,
    /// Variables that the worker gets besides this process's own.
    pub environment: Vec<(&'static str, &'static str)>,
}

impl Launcher {
    fn command(&self) -> Result<Command> {
        let program = std::env::current_exe().context("cannot find this program to start a worker");
        let mut command = Command::new(program?);
        command.env(WORKER_VARIABLE, &self.driver).envs(self.environment.iter().copied());
        command.envs(
            LLVMPIPE_SETTINGS.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()),
        );
        os::shield_from_interrupt(&mut command);
        Ok(command)
    }
}

/// Starts the processes of one driver, in the quickest way that works.
pub(super) struct Starter {
    launcher: Launcher,
    /// What the first worker found that a nursery could load ahead.
    pub libraries: Vec<PathBuf>,
    #[cfg(target_os = "linux")]
    nursery: OnceLock<Option<Arc<Nursery>>>,
}

/// The runner's ends of a worker's standard input, output and error.
pub(super) type Pipes = (PipeWriter, PipeReader, PipeReader);

/// A worker's process.
pub(super) enum Handle {
    Started(Child),
    #[cfg(target_os = "linux")]
    Forked(Fork),
}

impl Starter {
    pub fn new(launcher: Launcher) -> Self {
        Self {
            launcher,
            libraries: Vec::new(),
            #[cfg(target_os = "linux")]
            nursery: OnceLock::new(),
        }
    }

    pub fn forks(&self) -> bool {
        !self.libraries.is_empty()
    }

    pub fn start(&self) -> Result<(Handle, Pipes)> {
        #[cfg(target_os = "linux")]
        if let Some(forked) = self.fork() {
            return Ok(forked);
        }
        let mut command = self.launcher.command()?;
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().context("cannot start a worker")?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((input, output), errors) = pipes.context("a worker has no pipes")?;
        let [output, errors] = [Owned::from(output), errors.into()].map(PipeReader::from);
        Ok((Handle::Started(child), (Owned::from(input).into(), output, errors)))
    }

    #[cfg(target_os = "linux")]
    fn fork(&self) -> Option<(Handle, Pipes)> {
        let nursery = self.nursery()?;
        let [(stdin, input), (output, stdout), (errors, stderr)] =
            [io::pipe().ok()?, io::pipe().ok()?, io::pipe().ok()?];
        let fork = nursery.fork([&stdin, &stdout, &stderr]).ok()?;
        Some((Handle::Forked(fork), (input, output, errors)))
    }

    #[cfg(target_os = "linux")]
    fn nursery(&self) -> Option<&Arc<Nursery>> {
        let start = || Nursery::start(self.launcher.command().ok()?, &self.libraries).ok();
        self.forks().then(|| self.nursery.get_or_init(|| start().map(Arc::new)))?.as_ref()
    }
}

impl Handle {
    /// Whether the process came with the cases listed.
    pub fn knows_cases(&self) -> bool {
        !matches!(self, Self::Started(_))
    }

    pub fn id(&self) -> u32 {
        match self {
            Self::Started(child) => child.id(),
            #[cfg(target_os = "linux")]
            Self::Forked(fork) => fork.id(),
        }
    }

    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        match self {
            Self::Started(child) => child.try_wait(),
            #[cfg(target_os = "linux")]
            Self::Forked(fork) => fork.try_wait(),
        }
    }

    /// Does not wait: a thread that is stuck in the kernel, or starved, outlives a kill for long.
    pub fn kill(self) {
        match self {
            Self::Started(mut child) => {
                child.kill().ok();
                std::thread::spawn(move || child.wait());
            }
            #[cfg(target_os = "linux")]
            Self::Forked(fork) => drop(fork),
        }
    }
}
