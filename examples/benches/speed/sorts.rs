//! Generic sorts that fork at every level.

use capy_runtime::capy;

capy! {
    pub def capy_quicksort[T](xs: Array[T]^, less: (T, T) ->{any.rd} Bool): Unit =
        if xs.size > 1 then
            val last = xs.size - 1
            xs.swap(last / 2, last)
            val pivot = xs(last)
            var middle = 0
            for i <- 0 until last do
                if less(xs(i), pivot) then { xs.swap(i, middle); middle += 1 }
            xs.swap(middle, last)
            xs.splitAt(middle): (low, rest) =>
                rest.splitAt(1)((_, high) => par(capy_quicksort(low, less), capy_quicksort(high, less)))

    def merge[T](left: Array[T], right: Array[T], out: Array[T]^, less: (T, T) ->{any.rd} Bool): Unit =
        var i = 0
        var j = 0
        while i < left.size && j < right.size do
            if less(right(j), left(i)) then { out(i + j) = right(j); j += 1 }
            else { out(i + j) = left(i); i += 1 }
        for k <- i until left.size do out(k + j) = left(k)
        for k <- j until right.size do out(left.size + k) = right(k)

    /// Both arrays start with the same elements, and `xs` ends sorted.
    pub def capy_mergesort[T](xs: Array[T]^, spare: Array[T]^, less: (T, T) ->{any.rd} Bool): Unit =
        if xs.size > 1 then
            spare.splitAt(xs.size / 2): (left, right) =>
                xs.splitAt(left.size): (low, high) =>
                    par(capy_mergesort(left, low, less), capy_mergesort(right, high, less))
                merge(left, right, xs, less)
}

fn rayon_quicksort<T: Clone + Send>(xs: &mut [T], less: &(impl Fn(&T, &T) -> bool + Sync)) {
    if xs.len() > 1 {
        let last = xs.len() - 1;
        xs.swap(last / 2, last);
        let pivot = xs[last].clone();
        let mut middle = 0;
        for i in 0..last {
            if less(&xs[i], &pivot) {
                xs.swap(i, middle);
                middle += 1;
            }
        }
        xs.swap(middle, last);
        let (low, rest) = xs.split_at_mut(middle);
        rayon_core::join(|| rayon_quicksort(low, less), || rayon_quicksort(&mut rest[1..], less));
    }
}

fn merge<T: Clone>(left: &[T], right: &[T], out: &mut [T], less: &impl Fn(&T, &T) -> bool) {
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        if less(&right[j], &left[i]) {
            out[i + j] = right[j].clone();
            j += 1;
        } else {
            out[i + j] = left[i].clone();
            i += 1;
        }
    }
    out[i + j..left.len() + j].clone_from_slice(&left[i..]);
    out[left.len() + j..].clone_from_slice(&right[j..]);
}

fn rayon_mergesort<T: Clone + Send>(xs: &mut [T], spare: &mut [T], less: &(impl Fn(&T, &T) -> bool + Sync)) {
    if xs.len() > 1 {
        let (left, right) = spare.split_at_mut(xs.len() / 2);
        let (low, high) = xs.split_at_mut(left.len());
        rayon_core::join(|| rayon_mergesort(left, low, less), || rayon_mergesort(right, high, less));
        merge(left, right, xs, less);
    }
}

fn shuffled() -> Vec<i64> {
    let next = |x: &i64| Some(x.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(1), next).take(2_000_000).collect()
}

workload!(quicksort(shuffled()) {
    capy: |mut xs| { capy_quicksort(&mut xs, |a, b| a < b); xs },
    rayon: |mut xs| { rayon_quicksort(&mut xs, &|a, b| a < b); xs },
});

workload!(mergesort((shuffled(), shuffled())) {
    capy: |(mut xs, mut spare)| { capy_mergesort(&mut xs, &mut spare, |a, b| a < b); xs },
    rayon: |(mut xs, mut spare)| { rayon_mergesort(&mut xs, &mut spare, &|a, b| a < b); xs },
});
