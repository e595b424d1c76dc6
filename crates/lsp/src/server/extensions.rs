//! The handlers of pnet's own requests.

use std::path::Path;

use pnet_analysis::Cancel;
use serde::Deserialize;
use tower_lsp::jsonrpc::Result;

use super::{ANALYSIS_WAIT, Server};
use crate::dispatch::{in_background, search_in};
use crate::features::game::Params;
use crate::features::{figures, positions, preview, runs};
use crate::revision::Revision;
use crate::{memory, pool};

#[derive(Deserialize)]
pub(crate) struct Head {
    name: String,
    text: String,
}

impl Server {
    pub(crate) async fn preview(&self, params: Params) -> Result<Option<preview::Picture>> {
        let file = params.text_document.clone();
        self.answer_within(ANALYSIS_WAIT, &file, |revision, _| preview::picture(revision, params))
            .await?
            .transpose()
    }

    pub(crate) async fn process(&self, params: Params) -> Result<Option<String>> {
        let file = params.text_document.clone();
        self.answer(&file, |revision, _| figures::process(revision, params)).await?.transpose()
    }

    pub(crate) async fn graph(&self, params: Params) -> Result<Option<figures::Graph>> {
        let file = params.text_document.clone();
        self.answer(&file, |revision, _| figures::graph(revision, params)).await?.transpose()
    }

    pub(crate) async fn figure(&self, params: figures::FigureParams) -> Result<Option<String>> {
        let file = params.game.text_document.clone();
        self.answer(&file, |revision, _| figures::figure(revision, params)).await?.transpose()
    }

    pub(crate) async fn runs(&self, params: Params) -> Result<Option<String>> {
        self.search(params, runs::text).await
    }

    pub(crate) async fn run_list(&self, params: Params) -> Result<Option<runs::List>> {
        self.search(params, runs::list).await
    }

    async fn search<T: Send + 'static>(
        &self,
        params: Params,
        work: fn(&Revision, Cancel) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(revision) = self.session.readable(&params.text_document.uri) else {
            return Ok(None);
        };
        let search = move |cancel| memory::give_back_after(|| work(&revision, cancel).map(Some));
        search_in(&pool::RUNS, search).await?
    }

    pub(crate) async fn move_node(
        &self,
        params: positions::MoveParams,
    ) -> Result<Option<positions::Change>> {
        self.offer_edits(&params.game.text_document.clone(), |revision, _| async move {
            in_background(move || positions::move_node(&revision, params).map(Some)).await?
        })
        .await
    }

    pub(crate) async fn clear_positions(
        &self,
        params: Params,
    ) -> Result<Option<positions::Change>> {
        self.offer_edits(&params.text_document, |revision, _| async move {
            in_background(move || positions::clear(&revision).map(Some)).await?
        })
        .await
    }

    /// Whether a file that starts so may be a net. `.net` and `.xml` have other uses too.
    pub(crate) async fn is_net(&self, Head { name, text }: Head) -> Result<bool> {
        Ok(pnet_formats::may_be_net(Path::new(&name), || Some(text.into_bytes())))
    }
}
