//! EGL devices, which need no display server.

use super::contexts::Contexts;
use crate::drivers::driver::DriverError;
use glutin::api::egl::{device::Device, display::Display};
use glutin::error::ErrorKind;

/// Opens the device with this number, or with `None` Mesa's software device.
pub(super) fn open(number: Option<usize>) -> Result<Contexts, DriverError> {
    let devices = Device::query_devices().map_err(|error| match error.error_kind() {
        ErrorKind::NotFound => "the EGL library cannot be loaded".to_owned(),
        _ => format!("EGL lists no devices: {error}"),
    });
    let devices: Vec<Device> = devices?.collect();
    let device = match number {
        Some(number) => devices
            .get(number)
            .ok_or_else(|| format!("there is no EGL device {number}; EGL lists {}", devices.len())),
        None => devices
            .iter()
            .find(|device| device.extensions().contains("EGL_MESA_device_software"))
            .ok_or_else(|| "EGL has no software device of Mesa's".into()),
    };
    // SAFETY: no native display is given, and devices live as long as the library.
    let display = unsafe { Display::with_device(device?, None) }
        .map_err(|error| format!("EGL cannot start the device: {error}"))?;
    Ok(Contexts::new(glutin::display::Display::Egl(display), None))
}
