//! The serving side.

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use crate::formats::packed::{self, Contents, Part, Worksheet};
use crate::formats::schema::ProblemFile;
use crate::formats::table::{self, Preview, Reading};
use crate::problem::Error;
use crate::script::replies::{List, Reply, send};
use crate::script::{local_zone, pace};
use crate::work::{Budget, Progress, Task};

/// The call of the module that reads text.
pub fn serve_tables(request: &Array, report: Function) -> JsValue {
    read(
        vec![Part::new("", Contents::Bytes(bytes(request)))],
        request,
        report,
    )
}

/// The call of the module that reads any file, and writes workbooks.
pub fn serve_files(request: &Array, report: Function) -> JsValue {
    let sheet = |fields: JsValue| {
        let fields: Array = fields.unchecked_into();
        let [name, text] = [0, 1].map(|i| fields.get(i).as_string().unwrap_or_default());
        Worksheet { name, text }
    };
    // Other crates do their work before this returns, so that the caller hears if they crash.
    let reply = match request.get(0).is_instance_of::<Uint8Array>() {
        true => packed::unpack(&bytes(request)).map(|parts| read(parts, request, report)),
        false => packed::pack(&Vec::from_iter(request.iter().map(sheet)))
            .map(|bytes| Uint8Array::from(&bytes[..]).into()),
    };
    reply.unwrap_or_else(sent_error)
}

fn bytes(request: &Array) -> Vec<u8> {
    request.get(0).unchecked_into::<Uint8Array>().to_vec()
}

struct Reader {
    task: Task<Preview>,
    progress: Progress<f64>,
    report: Function,
    reported: f64,
}

impl Reader {
    fn advance(&mut self, steps: u64) -> bool {
        let (has_ended, share) = (self.task.advance(steps), self.progress.get());
        if share > self.reported + 0.02 && !has_ended {
            self.reported = share;
            _ = self.report.call1(&JsValue::NULL, &share.into());
        }
        has_ended
    }
}

/// It takes turns, since it may be on the page's thread.
fn read(parts: Vec<Part>, request: &Array, report: Function) -> JsValue {
    let choices = request
        .get(1)
        .as_string()
        .and_then(|json| serde_json::from_str(&json).ok());
    let progress = Progress::default();
    let task = table::open(
        parts,
        choices.unwrap_or_default(),
        local_zone,
        progress.clone(),
    );
    let reader = Reader {
        task,
        progress,
        report,
        reported: 0.0,
    };
    let reply = future_to_promise(async {
        let reader = pace::in_turns(
            reader,
            Reader::advance,
            Budget::on(pace::now, f64::INFINITY),
        )
        .await;
        let Preview { outcome, outline } = reader.task.finish();
        let outcome = outcome.map_or_else(|error| Ok(sent_error(error)), sent_reading)?;
        Ok(Array::of2(&send(&outline)?, &outcome).into())
    });
    reply.into()
}

fn sent_reading(reading: Reading) -> Reply {
    send(&(
        ProblemFile::of(reading.problem.spec(), |series| List::typed(series)),
        reading.notes,
    ))
}

fn sent_error(error: Error) -> JsValue {
    format!("{}\n{}", error.place.replace('\n', " "), error.cause).into()
}
