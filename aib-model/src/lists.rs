/// Many short lists in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, in their order. `pairs` is called twice.
    pub fn group<I: Iterator<Item = (usize, T)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        let mut starts = vec![0; count + 2];
        let mut any = None;
        pairs().for_each(|(list, item)| {
            starts[list + 2] += 1;
            any = Some(item);
        });
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = any.map_or(Vec::new(), |any| vec![any; starts[count + 1]]);
        pairs().for_each(|(list, item)| {
            items[starts[list + 1]] = item;
            starts[list + 1] += 1;
        });
        Self { starts, items }
    }

    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}
