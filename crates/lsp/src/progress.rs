//! Tells the client how far a long analysis has come.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use pnet_analysis::Analysis;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
    request,
};

use crate::lock::lock;
use crate::revision::Revision;
use crate::session::Session;

pub(crate) struct Progress {
    session: Arc<Session>,
    token: ProgressToken,
    stage: Mutex<Stage>,
    /// LSP has it only rise, though questions may be added, and an analysis may begin again.
    percentage: AtomicU32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Unseen,
    Shown,
    Ended,
}

impl Progress {
    pub(crate) fn new(session: Arc<Session>, revision: &Revision) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let token = ProgressToken::String(format!("pnet/analysis/{}/{number}", revision.version));
        Self { session, token, stage: Mutex::new(Stage::Unseen), percentage: AtomicU32::new(0) }
    }

    pub(crate) async fn begin(self: Arc<Self>) {
        let params = WorkDoneProgressCreateParams { token: self.token.clone() };
        let create = self.session.client.send_request::<request::WorkDoneProgressCreate>(params);
        if !self.session.supports().progress || create.await.is_err() {
            return;
        }
        let mut stage = lock(&self.stage);
        self.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: "Analysing the net".to_owned(),
            percentage: Some(0),
            ..Default::default()
        }));
        match *stage {
            Stage::Ended => self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default())),
            _ => *stage = Stage::Shown,
        }
    }

    pub(crate) fn report(&self, partial: &Analysis) {
        let (stage, progress) = (lock(&self.stage), partial.progress());
        if *stage == Stage::Shown {
            let now = (100 * progress.decided / progress.total.max(1)) as u32;
            self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
                message: Some(format!("{} of {} questions", progress.decided, progress.total)),
                percentage: Some(self.percentage.fetch_max(now, Ordering::Relaxed).max(now)),
                ..Default::default()
            }));
        }
    }

    pub(crate) fn end(&self) {
        let mut stage = lock(&self.stage);
        if std::mem::replace(&mut *stage, Stage::Ended) == Stage::Shown {
            self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        }
    }

    fn send(&self, progress: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(progress));
        self.session.outbox.notify::<notification::Progress>(ProgressParams { token, value });
    }
}
