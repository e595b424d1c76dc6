use pnet_net::Tokens;

/// For each node, some other nodes with numbers of tokens, all in one array.
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    entries: Vec<(T, Tokens)>,
}

impl<T: Copy> Lists<T> {
    pub(super) fn new(lists: impl Iterator<Item = impl Iterator<Item = (T, Tokens)>>) -> Self {
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for list in lists {
            entries.extend(list);
            starts.push(entries.len() as u32);
        }
        Self { starts, entries }
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> &[(T, Tokens)] {
        &self.entries[self.starts[at] as usize..self.starts[at + 1] as usize]
    }
}
