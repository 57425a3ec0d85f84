//! A cache that forgets its least recently used entry: a hash table over a doubly linked list.

capy_runtime::capy! {
    /// Holds the `capacity` entries that were used last.
    pub class Cache[V](capacity: Int):
        class Entry(first: Int):
            var key: Int = first
            var value: Option[V] = None
            var older: Option[Entry] = None
            var newer: Option[Entry] = None

        private val entries = Map[Int, Entry]()
        private var oldest: Option[Entry] = None
        private var newest: Option[Entry] = None

        private update def unlink(entry: Entry): Unit =
            entry.older match
                case Some(older) => older.newer = entry.newer
                case None => oldest = entry.newer
            entry.newer match
                case Some(newer) => newer.older = entry.older
                case None => newest = entry.older

        private update def append(entry: Entry): Unit =
            entry.older = newest
            entry.newer = None
            newest match
                case Some(last) => last.newer = Some(entry)
                case None => oldest = Some(entry)
            newest = Some(entry)

        // A node's memory returns only with its owner, so a full cache gives its oldest node the new key.
        private update def vacancy(key: Int): Entry = oldest match
            case Some(entry) if entries.size >= capacity =>
                unlink(entry)
                entries.remove(entry.key)
                entry.key = key
                entry
            case _ => Entry(key)

        /// The value for `key`, which then counts as just used.
        update def get(key: Int): Option[V] = entries.get(key) match
            case Some(entry) =>
                unlink(entry)
                append(entry)
                entry.value
            case None => None

        /// Stores `value`, and forgets the oldest entry if there is no room.
        update def put(key: Int, value: V): Unit =
            if get(key).isEmpty && capacity > 0 then
                val entry = vacancy(key)
                entries(key) = entry
                append(entry)
            for entry <- newest do entry.value = Some(value)

        /// From the oldest to the newest.
        def keys: List[Int] =
            var found: List[Int] = Nil
            var at = newest
            while at.isDefined do
                found = at.get.key :: found
                at = at.get.older
            found
}
