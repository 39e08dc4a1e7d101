//! `wearout._native`, which carries values between Python and the host crate.

use std::ffi::OsString;
use std::panic;
use std::sync::Arc;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};
use wearout::binding::{self, Call, Cell, DataFrame, Dict};
use wearout::{Error, ErrorKind};

/// The exit status of a Rust program that panics.
const PANICKED: u8 = 101;
/// Cells that are copied before other threads and signal handlers get a turn.
const BATCH: usize = 1 << 16;

/// A name, and each line after what messages call it.
type GivenDict = (String, Vec<(String, String)>);

#[derive(FromPyObject)]
struct Table<'py> {
    name: String,
    columns: Vec<(String, Bound<'py, PyList>)>,
    is_numbered: bool,
    labels: Vec<i64>,
}

impl Table<'_> {
    fn copy(self) -> PyResult<DataFrame> {
        let columns = self.columns.into_iter();
        let columns = columns.map(|(name, values)| Ok((name, cells(&values)?)));
        Ok(DataFrame {
            name: self.name,
            columns: columns.collect::<PyResult<_>>()?,
            is_numbered: self.is_numbered,
            labels: self.labels,
        })
    }
}

fn cells(values: &Bound<'_, PyList>) -> PyResult<Vec<Cell>> {
    let (py, mut cells) = (values.py(), Vec::with_capacity(values.len()));
    for value in values {
        if cells.len() % BATCH == BATCH - 1 {
            py.detach(|| ());
            py.check_signals()?;
        }
        cells.push(if value.is_none() {
            Cell::Missing
        } else if let Ok(text) = value.cast::<PyString>() {
            Cell::Text(valid(text)?)
        } else if let Ok(number) = value.cast::<PyFloat>() {
            Cell::Number(number.value())
        } else {
            let seconds = value.call_method0(intern!(py, "total_seconds"))?;
            Cell::Seconds(seconds.extract()?)
        });
    }
    Ok(cells)
}

/// Bytes that could not be decoded are kept as escapes, so that two names never become one.
fn valid(text: &Bound<'_, PyString>) -> PyResult<Box<str>> {
    if let Ok(text) = text.to_str() {
        return Ok(text.into());
    }
    let escaped = text.call_method1("encode", ("utf-8", "backslashreplace"))?;
    Ok(String::from_utf8_lossy(escaped.extract()?).into())
}

/// Does `work` without the GIL, and stops it if a signal's handler raises an exception.
fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let mut raised = None;
    let outcome = py.detach(|| {
        binding::stoppable(work, || {
            raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            raised.is_some()
        })
    });
    outcome.map_err(|error| match (raised, error.kind()) {
        (Some(raised), _) => raised,
        (None, ErrorKind::Input) => PyValueError::new_err(error.to_string()),
        (None, _) => PyOSError::new_err(error.to_string()),
    })
}

/// What `advise` has read.
#[pyclass(frozen, module = "wearout._native")]
struct Asked(Arc<binding::Asked>);

#[pymethods]
impl Asked {
    /// The page of `wearout report` for the same question.
    fn report(&self, py: Python<'_>) -> PyResult<String> {
        let asked = Arc::clone(&self.0);
        interruptible(py, move || wearout::report(&asked.question()))
    }
}

/// Calls a command, and gives its text, its JSON, its warnings and what it has read.
#[pyfunction]
fn call(
    py: Python<'_>,
    arguments: Vec<OsString>,
    config: Option<GivenDict>,
    truth: Option<GivenDict>,
    frames: Vec<(usize, Table<'_>)>,
) -> PyResult<(String, String, Vec<String>, Option<Asked>)> {
    let dict = |(name, lines)| Dict { name, lines };
    let frames = frames.into_iter();
    let frames = frames.map(|(index, table)| Ok((index, table.copy()?)));
    let call = Call {
        arguments,
        config: config.map(dict),
        truth: truth.map(dict),
        frames: frames.collect::<PyResult<_>>()?,
    };
    let reply = interruptible(py, || call.run())?;
    let asked = reply.asked.map(|asked| Asked(Arc::new(asked)));
    Ok((reply.text, reply.json, reply.warnings, asked))
}

/// Runs the command on this process's standard streams, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| panic::catch_unwind(|| binding::run_with(arguments)).unwrap_or(PANICKED))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Asked>()?;
    module.add_function(wrap_pyfunction!(call, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
