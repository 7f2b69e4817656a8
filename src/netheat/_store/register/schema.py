"""The register's tables. A change is a new migration at the end; the old ones never change."""

APPLICATION_ID = 0x4E485231  # "NHR1"

_FIRST = [
    """CREATE TABLE entries (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        kind TEXT NOT NULL,      -- protocol, document, cancellation, earlier, pattern or check
        recorded TEXT NOT NULL,  -- by the computer's clock
        version TEXT NOT NULL,   -- of netheat
        concerns INTEGER REFERENCES entries,  -- the protocol replaced, cancelled or drawn
        number TEXT, number_key TEXT, date TEXT,
        sample TEXT, sample_key TEXT, sample_date TEXT, customer TEXT,
        inputs_hash TEXT, net_heat TEXT, unit TEXT, verdict TEXT, check_code TEXT,
        replaces TEXT, reason TEXT,
        file TEXT,               -- a document's hash in files
        body TEXT NOT NULL,      -- JSON
        previous TEXT NOT NULL,  -- the hash of the row before
        hash TEXT NOT NULL       -- SHA-256 of the columns above, as a JSON list
    )""",
    "CREATE TABLE files (hash TEXT NOT NULL UNIQUE, content BLOB NOT NULL)",
    """CREATE TABLE words (  -- for searching: numbers, dates, and each beginning of a word
        word TEXT, date TEXT, protocol INTEGER, PRIMARY KEY (word, date, protocol)
    ) WITHOUT ROWID""",
    """CREATE UNIQUE INDEX number_in_year ON entries (substr(date, 1, 4), number_key)
        WHERE number_key IS NOT NULL""",
    "CREATE INDEX by_number ON entries (number_key) WHERE number_key IS NOT NULL",
    "CREATE UNIQUE INDEX ended_once ON entries (concerns) WHERE file IS NULL",
    "CREATE INDEX documents ON entries (concerns) WHERE file IS NOT NULL",
    "CREATE INDEX by_file ON entries (file) WHERE file IS NOT NULL",
    "CREATE INDEX by_sample ON entries (sample_key, sample_date) WHERE sample_key IS NOT NULL",
    "CREATE INDEX by_inputs ON entries (sample_key, inputs_hash) WHERE sample_key IS NOT NULL",
    "CREATE INDEX by_code ON entries (check_code) WHERE check_code IS NOT NULL",
    "CREATE INDEX by_kind ON entries (kind, version)",
    """CREATE VIEW protocols AS SELECT
        own.id, own.number, own.date, own.sample, own.sample_date, own.customer,
        own.inputs_hash, own.net_heat, own.unit, own.verdict, own.check_code,
        CASE later.kind WHEN 'protocol' THEN 'replaced' WHEN 'cancellation' THEN 'cancelled'
            ELSE 'issued' END AS status,
        own.replaces, own.reason, later.number AS replaced_by,
        later.date AS ended, later.reason AS ended_reason, own.version, own.body
        FROM entries AS own
        LEFT JOIN entries AS later ON later.concerns = own.id AND later.file IS NULL
        WHERE +own.kind = 'protocol'""",  # the plus keeps SQLite from scanning by kind
    *(
        f"""CREATE TRIGGER no_{change.lower()}_of_{table} BEFORE {change} ON {table}
            BEGIN SELECT RAISE(ABORT, 'rows of a register are only ever added'); END"""
        for table in ("entries", "files")
        for change in ("UPDATE", "DELETE")
    ),
]

# A file's `user_version` is the number of these that it has had.
MIGRATIONS = [_FIRST]

# What an entry's hash covers, in order. A later column must leave the hash of old rows as it is.
HASHED = (
    *("id", "kind", "recorded", "version", "concerns", "number", "number_key", "date"),
    *("sample", "sample_key", "sample_date", "customer", "inputs_hash", "net_heat", "unit"),
    *("verdict", "check_code", "replaces", "reason", "file", "body", "previous"),
)
