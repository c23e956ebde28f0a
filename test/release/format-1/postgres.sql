SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.alarms (
    proposal_key text NOT NULL,
    dao_id bigint NOT NULL,
    chain_id bigint NOT NULL,
    due_at bigint NOT NULL
);

CREATE TABLE public.allowances (
    chain_id bigint NOT NULL,
    repaid_ms bigint NOT NULL
);

CREATE TABLE public.auto_steps (
    subject text NOT NULL,
    dao_id bigint NOT NULL,
    first_ms bigint NOT NULL,
    due_ms bigint NOT NULL
);

CREATE TABLE public.blocks (
    chain_id bigint NOT NULL,
    number bigint NOT NULL,
    hash text NOT NULL
);

CREATE TABLE public.challenges (
    nonce text NOT NULL,
    link_id text NOT NULL,
    body text NOT NULL,
    used integer DEFAULT 0 NOT NULL
);

CREATE TABLE public.cursors (
    chain_id bigint NOT NULL,
    block_number bigint NOT NULL,
    settled_block bigint NOT NULL,
    block_time bigint NOT NULL
);

CREATE TABLE public.daos (
    id bigint NOT NULL,
    chain_id bigint NOT NULL,
    address text NOT NULL,
    profile text NOT NULL,
    added_block bigint NOT NULL,
    start_block bigint,
    history_block bigint
);

CREATE SEQUENCE public.daos_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.daos_id_seq OWNED BY public.daos.id;

CREATE TABLE public.departures (
    guild_id text NOT NULL,
    left_ms bigint NOT NULL
);

CREATE TABLE public.direct_messages (
    guild_id text NOT NULL,
    user_id text NOT NULL,
    dao_id bigint NOT NULL,
    proposal_key text NOT NULL,
    kind text NOT NULL,
    account text NOT NULL,
    state text DEFAULT 'unsent'::text NOT NULL,
    due_ms bigint NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    tried_ms bigint,
    created_ms bigint NOT NULL
);

CREATE TABLE public.drafts (
    id text NOT NULL,
    guild_id text NOT NULL,
    user_id text NOT NULL,
    kind text NOT NULL,
    body text NOT NULL,
    updated_ms bigint NOT NULL
);

CREATE TABLE public.follows (
    guild_id text NOT NULL,
    dao_id bigint NOT NULL,
    channel_id text NOT NULL,
    role_id text,
    muted text DEFAULT '[]'::text NOT NULL,
    threads integer DEFAULT 1 NOT NULL,
    min_weight text DEFAULT '0'::text NOT NULL,
    since_block bigint DEFAULT 0 NOT NULL
);

CREATE TABLE public.links (
    id text NOT NULL,
    guild_id text,
    user_id text,
    body text NOT NULL,
    keep_until_ms bigint NOT NULL
);

CREATE TABLE public.migrations (
    version integer NOT NULL
);

CREATE TABLE public.milestones (
    dao_id bigint NOT NULL,
    block_number bigint NOT NULL,
    log_index bigint NOT NULL,
    transaction_hash text NOT NULL,
    proposal_id text NOT NULL,
    kind text NOT NULL,
    block_time bigint
);

CREATE TABLE public.posts (
    id bigint NOT NULL,
    guild_id text NOT NULL,
    dao_id bigint NOT NULL,
    proposal_key text NOT NULL,
    kind text NOT NULL,
    channel_id text NOT NULL,
    thread_id text,
    role_id text,
    text text,
    reason_ids text,
    last_reason bigint DEFAULT 0 NOT NULL,
    state text DEFAULT 'unsent'::text NOT NULL,
    message_id text,
    revision integer DEFAULT 0 NOT NULL,
    lane integer DEFAULT 0 NOT NULL,
    due_ms bigint,
    calm_ms bigint DEFAULT 0 NOT NULL,
    digest text,
    doubt text,
    withheld integer DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    problem text,
    created_ms bigint NOT NULL
);

CREATE SEQUENCE public.posts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.posts_id_seq OWNED BY public.posts.id;

CREATE TABLE public.powers (
    dao_id bigint NOT NULL,
    address text NOT NULL,
    power text NOT NULL,
    block_number bigint NOT NULL,
    log_index bigint NOT NULL
);

CREATE TABLE public.proposal_counts (
    dao_id bigint NOT NULL,
    proposal_id text NOT NULL,
    voters bigint NOT NULL
);

CREATE TABLE public.proposals (
    dao_id bigint NOT NULL,
    block_number bigint NOT NULL,
    log_index bigint NOT NULL,
    transaction_hash text NOT NULL,
    proposal_id text NOT NULL,
    key text NOT NULL,
    handle text NOT NULL,
    proposer text NOT NULL,
    actions text NOT NULL,
    title text NOT NULL,
    summary text NOT NULL,
    vote_start text NOT NULL,
    vote_end text NOT NULL,
    created_at bigint,
    created_timepoint bigint,
    dropped integer DEFAULT 0 NOT NULL,
    vote_count bigint DEFAULT 0 NOT NULL,
    stale text,
    state text,
    status text,
    status_block bigint,
    boundary_clock text,
    boundary_at bigint,
    insight text,
    description bytea NOT NULL
);

CREATE TABLE public.reasons (
    id bigint NOT NULL,
    dao_id bigint NOT NULL,
    proposal_key text NOT NULL,
    block_number bigint NOT NULL,
    transaction_hash text NOT NULL,
    voter text NOT NULL,
    choice text NOT NULL,
    weight text NOT NULL,
    reason text NOT NULL,
    undone integer DEFAULT 0 NOT NULL,
    name text,
    named_ms bigint
);

CREATE SEQUENCE public.reasons_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.reasons_id_seq OWNED BY public.reasons.id;

CREATE TABLE public.relay_budgets (
    chain_id bigint NOT NULL
);

CREATE TABLE public.relay_jobs (
    id bigint NOT NULL,
    revision bigint DEFAULT 0 NOT NULL,
    chain_id bigint NOT NULL,
    subject text NOT NULL,
    lane text NOT NULL,
    share text NOT NULL,
    state text NOT NULL,
    cost_gwei bigint NOT NULL,
    charged_until_ms bigint NOT NULL,
    block_number bigint,
    body text NOT NULL
);

CREATE SEQUENCE public.relay_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.relay_jobs_id_seq OWNED BY public.relay_jobs.id;

CREATE TABLE public.role_checks (
    guild_id text NOT NULL,
    user_id text NOT NULL,
    revision bigint DEFAULT 0 NOT NULL,
    due_ms bigint NOT NULL,
    urgent integer DEFAULT 0 NOT NULL,
    heard_ms bigint DEFAULT 0 NOT NULL,
    chain_id bigint DEFAULT 0 NOT NULL,
    block_number bigint DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    problem text,
    give_up_ms bigint
);

CREATE TABLE public.role_grants (
    guild_id text NOT NULL,
    user_id text NOT NULL,
    role_id text NOT NULL
);

CREATE TABLE public.role_rules (
    guild_id text NOT NULL,
    role_id text NOT NULL,
    dao_id bigint,
    measure text,
    minimum text
);

CREATE TABLE public.scans (
    dao_id bigint NOT NULL,
    subject text NOT NULL,
    failed integer DEFAULT 0 NOT NULL,
    cursor text,
    reading text
);

CREATE TABLE public.settings (
    name text NOT NULL,
    value text NOT NULL
);

CREATE TABLE public.spendings (
    dao_id bigint NOT NULL,
    proposal_key text NOT NULL,
    spends text NOT NULL,
    payments text NOT NULL,
    mentions text NOT NULL
);

CREATE TABLE public.subscribers (
    guild_id text NOT NULL,
    user_id text NOT NULL,
    wants text NOT NULL,
    bounces integer DEFAULT 0 NOT NULL
);

CREATE TABLE public.token_listings (
    dao_id bigint NOT NULL,
    guild_id text NOT NULL,
    token text NOT NULL,
    shown integer NOT NULL,
    listed_ms bigint NOT NULL
);

CREATE TABLE public.transfers (
    dao_id bigint NOT NULL,
    block_number bigint NOT NULL,
    log_index bigint NOT NULL,
    item bigint NOT NULL,
    block_time bigint,
    transaction_hash text NOT NULL,
    token text NOT NULL,
    token_id text,
    amount text NOT NULL,
    direction text NOT NULL,
    counterparty text NOT NULL
);

CREATE TABLE public.vote_counts (
    dao_id bigint NOT NULL,
    low_block bigint NOT NULL,
    low_index bigint NOT NULL,
    high_block bigint NOT NULL,
    high_index bigint NOT NULL,
    has_splits integer NOT NULL,
    voters bigint NOT NULL
);

CREATE TABLE public.voter_counts (
    dao_id bigint NOT NULL,
    voter text NOT NULL,
    proposals bigint NOT NULL,
    last_block bigint NOT NULL
);

CREATE TABLE public.votes (
    dao_id bigint NOT NULL,
    block_number bigint NOT NULL,
    log_index bigint NOT NULL,
    transaction_hash text NOT NULL,
    proposal_id text NOT NULL,
    voter text NOT NULL,
    choice text NOT NULL,
    weight text NOT NULL,
    split text,
    reason text NOT NULL,
    block_time bigint
);

CREATE TABLE public.wallets (
    guild_id text NOT NULL,
    address text NOT NULL,
    user_id text NOT NULL,
    linked_ms bigint NOT NULL
);

ALTER TABLE ONLY public.daos ALTER COLUMN id SET DEFAULT nextval('public.daos_id_seq'::regclass);

ALTER TABLE ONLY public.posts ALTER COLUMN id SET DEFAULT nextval('public.posts_id_seq'::regclass);

ALTER TABLE ONLY public.reasons ALTER COLUMN id SET DEFAULT nextval('public.reasons_id_seq'::regclass);

ALTER TABLE ONLY public.relay_jobs ALTER COLUMN id SET DEFAULT nextval('public.relay_jobs_id_seq'::regclass);

INSERT INTO public.alarms VALUES
	('9dffc01243ee2b91a1b74420d15d95179743a10c', 1, 31337, 1798357178),
	('ffa267042d0292e5f1666aeae832244e4ffc3c7c', 2, 31337, 1798357179),
	('87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', 2, 31337, 1798357180),
	('39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', 1, 31337, 1798364383);

INSERT INTO public.allowances VALUES
	(31337, 1798193794142);

INSERT INTO public.auto_steps VALUES
	('queue:76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 2, 1798187974748, 1798187977749),
	('execute:76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 2, 1798187976745, 1798188003665);

INSERT INTO public.blocks VALUES
	(31337, 26, '0x5c2c2784f1e933931b5f5f2f1ecc37f23370be9cf74d588d5064deef429eebe4'),
	(31337, 32, '0xc113492bf22e9424f442dadbc9ac8fcfc74ca702fe0ceb220adc2182e262d8c6'),
	(31337, 33, '0x6c3946598b840beabebeedfe2f79adbc5bc6038a265143a059084e4735bda61b'),
	(31337, 34, '0xddb340621a62bc56f92277bd7246efb81f63e6f9c9a0f6b5077f9045338e7eb4'),
	(31337, 38, '0x5bb5c4916172722a6ffab26a65de9e36a40ab840a4332f8aa840c065a9b75efd'),
	(31337, 39, '0x0ceba7b47cdacec3e704a8e48f76544aace7e3318a50dc097b1db0833fd6fb71'),
	(31337, 40, '0x68e1e627d3691c9b48f8a9107ec891d471e111c70cd8ece8b610ea517283193d'),
	(31337, 41, '0x0edbce2eb791d0a97c7c425e5b00cfe6f64bde47b4ad9183fd4794fa55b5fbd8'),
	(31337, 46, '0x3d69b5cad80435d57c9f064b638a886f634971dc4d38c695fe77d7d8b9c9d5b0'),
	(31337, 47, '0x1b6f00e9bb575d24b169292aeaeb97edb36e81ddc7abfc0a224e9ce0ed948a15'),
	(31337, 49, '0x722afdfff25d83f844e2ad921c57c0387ebe61bf9c77d02107a2a10cea3faff7'),
	(31337, 55, '0x1d89b7b35bde700c24351f0d506d56d5da50a6e4f3f20a6d4bf8727259a63f4f'),
	(31337, 56, '0x679c2ba9d904930aa8456542e8716a790b607f4e5139ce0150b22cdf72430f63'),
	(31337, 57, '0x3844a52bd481224d1000476129819998dbeaded39b5a56c3b22f26896ae00582'),
	(31337, 58, '0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d');

INSERT INTO public.challenges VALUES
	('b16f82f0f4bc9dda326ce882ab6b04f3', '9df7ccd61d4d11a1f0f78a8ca3b25e6d', '{"nonce":"b16f82f0f4bc9dda326ce882ab6b04f3","account":"0x70997970c51812dc3a010c7d01b50e0d17dc79c8","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x70997970C51812dc3A010C7d01b50e0d17dc79C8\n\nLink this wallet to Discord user alice (1585940037504073732) in server Orchard (1048576000000000000).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: b16f82f0f4bc9dda326ce882ab6b04f3\nIssued At: 2026-12-25T08:39:30.883Z\nExpiration Time: 2026-12-25T08:54:30.883Z","patient":false,"expiresAt":1798188870883}', 1),
	('5781c12b4c3f757d639a8034f585d5c5', '974e5c25345b36903dba369edc4a8304', '{"nonce":"5781c12b4c3f757d639a8034f585d5c5","account":"0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC\n\nLink this wallet to Discord user bob (1585940037504073733) in server Orchard (1048576000000000000).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: 5781c12b4c3f757d639a8034f585d5c5\nIssued At: 2026-12-25T08:39:30.919Z\nExpiration Time: 2026-12-25T08:54:30.919Z","patient":false,"expiresAt":1798188870919}', 1),
	('f7244aa4901e9d2f0de1bd38a4baa688', '0628da883570ef7869f4d1e1583a9db0', '{"nonce":"f7244aa4901e9d2f0de1bd38a4baa688","account":"0x90f79bf6eb2c4f870365e785982e1f101e93b906","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x90F79bf6EB2c4f870365E785982E1f101E93b906\n\nLink this wallet to Discord user carol (1585940037504073734) in server Orchard (1048576000000000000).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: f7244aa4901e9d2f0de1bd38a4baa688\nIssued At: 2026-12-25T08:39:30.962Z\nExpiration Time: 2026-12-25T08:54:30.962Z","patient":false,"expiresAt":1798188870962}', 1),
	('ee18c2d5d4b37e27fae315cc5ee59510', '2fb22aa19a55a8f70291b5f81dbcb8dc', '{"nonce":"ee18c2d5d4b37e27fae315cc5ee59510","account":"0x15d34aaf54267db7d7c367839aaf71a00a2c6a65","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x15d34AAf54267DB7D7c367839AAf71A00a2C6A65\n\nLink this wallet to Discord user dave (1585940037504073735) in server Orchard (1048576000000000000).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: ee18c2d5d4b37e27fae315cc5ee59510\nIssued At: 2026-12-25T08:39:30.990Z\nExpiration Time: 2026-12-25T08:54:30.990Z","patient":false,"expiresAt":1798188870990}', 1),
	('da1eda05fe549f0c7ff1bb624ebca0e1', '9e70a4d9eccec28ddc18b86208870d71', '{"nonce":"da1eda05fe549f0c7ff1bb624ebca0e1","account":"0x70997970c51812dc3a010c7d01b50e0d17dc79c8","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x70997970C51812dc3A010C7d01b50e0d17dc79C8\n\nLink this wallet to Discord user alice (1585940038468763652) in server Fork (1048576000008388608).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: da1eda05fe549f0c7ff1bb624ebca0e1\nIssued At: 2026-12-25T08:39:31.095Z\nExpiration Time: 2026-12-25T08:54:31.095Z","patient":false,"expiresAt":1798188871095}', 1),
	('00be543e1ac78b0c1d1b49e5236208ff', '495b93ca2b5cdec6836c0e7ca3cf8d10', '{"nonce":"00be543e1ac78b0c1d1b49e5236208ff","account":"0x976ea74026e726554db657fa54763abd0c3a0aa9","chainId":31337,"message":"gavel.test wants you to sign in with your Ethereum account:\n0x976EA74026E726554dB657fA54763abd0C3a0aa9\n\nLink this wallet to Discord user frank (1585940037504073737) in server Orchard (1048576000000000000).\n\nURI: https://gavel.test\nVersion: 1\nChain ID: 31337\nNonce: 00be543e1ac78b0c1d1b49e5236208ff\nIssued At: 2026-12-25T08:39:44.782Z\nExpiration Time: 2026-12-25T08:54:44.782Z","patient":false,"expiresAt":1798188884782}', 0);

INSERT INTO public.cursors VALUES
	(31337, 58, 10, 1798187983);

INSERT INTO public.daos VALUES
	(2, 31337, '0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0', '{"ids":"counted","choices":["for","against","abstain"],"takesReason":true,"quorumCounts":["for","abstain"],"chainId":31337,"address":"0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0","dialect":"oz5","name":"Vault","clock":"timestamp","token":{"address":"0xb7f8bc63bbcad18155201308c8f3540b07f84f5e","symbol":"VOTE","decimals":18,"standard":"erc20"},"timelock":"0x610178da211fef7d417bc0e6fed39f05609ad788","caveats":[],"features":{"tally":"proposalVotes","quorum":"proposalQuorum","majority":true,"movableDeadline":true,"membership":"stake","graceSeconds":null}}', 26, 13, 11),
	(1, 31337, '0xcf7ed3acca5a467e9e704c703e8d87f634fb0fc9', '{"ids":"counted","choices":["for","against","abstain"],"takesReason":true,"quorumCounts":["for","abstain"],"chainId":31337,"address":"0xcf7ed3acca5a467e9e704c703e8d87f634fb0fc9","dialect":"oz5","name":"Orchard","clock":"timestamp","token":{"address":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","symbol":"SEED","decimals":18,"standard":"erc20"},"timelock":"0x5fbdb2315678afecb367f032d93f642f64180aa3","caveats":[],"features":{"tally":"proposalVotes","quorum":"proposalQuorum","majority":true,"movableDeadline":true,"membership":"token","graceSeconds":null}}', 26, 4, 4),
	(3, 31337, '0x712516e61c8b383df4a63cfe83d7701bce54b03e', '{"ids":"hashed","choices":["for","against","abstain"],"takesReason":true,"quorumCounts":["for","abstain"],"chainId":31337,"address":"0x712516e61c8b383df4a63cfe83d7701bce54b03e","dialect":"oz4","name":"Forked Governor","clock":"timestamp","token":{"address":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","symbol":"SEED","decimals":18,"standard":"erc20"},"timelock":null,"caveats":["This governor sets its quorum in a way that Gavel cannot read, so no quorum is shown."],"features":{"tally":"proposalVotes","quorum":null,"majority":false,"movableDeadline":false,"membership":"token","graceSeconds":null}}', 26, 24, 11);

INSERT INTO public.departures VALUES
	('1048576000012582912', 1798187970704);

INSERT INTO public.direct_messages VALUES
	('1048576000000000000', '1585940037504073733', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'reminder', '', 'sent', 1798187977421, 0, 1798187977442, 1798187977421),
	('1048576000004194304', '1585940037969641477', 2, 'ffa267042d0292e5f1666aeae832244e4ffc3c7c', 'confirmation', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'unsent', 1798187977834, 0, NULL, 1798187977834),
	('1048576000000000000', '1585940037504073734', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'confirmation', '0x90f79bf6eb2c4f870365e785982e1f101e93b906', 'unsent', 1798187984813, 0, NULL, 1798187984813),
	('1048576000000000000', '1585940037504073734', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'reminder', '', 'unsent', 1798188002366, 4, 1798187984400, 1798187984344);

INSERT INTO public.drafts VALUES
	('9d213684-2a51-4287-8fbc-a812d210ba60', '1048576000000000000', '1585940037504073735', 'signal', '{"kind":"signal","dao":"31337:0xcf7ed3acca5a467e9e704c703e8d87f634fb0fc9","options":{"quorum":""},"file":null,"id":"9d213684-2a51-4287-8fbc-a812d210ba60","title":"Hold a harvest fair","text":"It is worth it."}', 1798187984453),
	('680e8299-dc20-4346-8890-951b92131874', '1048576000000000000', '1585940037504073733', 'transfer', '{"kind":"transfer","dao":"31337:0xcf7ed3acca5a467e9e704c703e8d87f634fb0fc9","options":{"to":"0x976EA74026E726554dB657fA54763abd0C3a0aa9","amount":"0.3","token":"","nft_id":"","quorum":""},"file":null,"id":"680e8299-dc20-4346-8890-951b92131874","title":"Pay the pruner","text":"It is worth it."}', 1798187984628),
	('1487156a-e774-4d29-b970-8ec371dc2805', '1048576000000000000', '1585940037504073732', 'signal', '{"kind":"signal","dao":"31337:0xcf7ed3acca5a467e9e704c703e8d87f634fb0fc9","options":{"quorum":""},"file":null,"id":"1487156a-e774-4d29-b970-8ec371dc2805","title":"","text":""}', 1798187984816);

INSERT INTO public.follows VALUES
	('1048576000004194304', 2, '1585940037969641479', NULL, '[]', 1, '0', 26),
	('1048576000008388608', 3, '1585940038468763653', NULL, '[]', 1, '0', 26),
	('1048576000012582912', 1, '1585940038888194051', NULL, '[]', 1, '0', 26),
	('1048576000000000000', 1, '1585940037504073738', '1585940037504073739', '["quorum"]', 1, '10000000000000000000', 26);

INSERT INTO public.links VALUES
	('9df7ccd61d4d11a1f0f78a8ca3b25e6d', '1048576000000000000', '1585940037504073732', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073732","name":"alice","serverName":"Orchard"},"salt":"65e56fb9-3eae-41c4-bae4-ed9ba4093146"}', 1798880070000),
	('974e5c25345b36903dba369edc4a8304', '1048576000000000000', '1585940037504073733', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073733","name":"bob","serverName":"Orchard"},"salt":"18becf67-3934-4b9a-bf59-a7896b4dca3d"}', 1798880070000),
	('0628da883570ef7869f4d1e1583a9db0', '1048576000000000000', '1585940037504073734', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073734","name":"carol","serverName":"Orchard"},"salt":"3a44a4e8-3464-41fe-a21e-4d5ae0535ecc"}', 1798880070000),
	('2fb22aa19a55a8f70291b5f81dbcb8dc', '1048576000000000000', '1585940037504073735', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073735","name":"dave","serverName":"Orchard"},"salt":"326fd870-01c6-49f3-9f95-3f6dc79909f7"}', 1798880070000),
	('9e70a4d9eccec28ddc18b86208870d71', '1048576000008388608', '1585940038468763652', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000008388608","userId":"1585940038468763652","name":"alice","serverName":"Fork"},"salt":"039630dc-68bd-4423-a17e-273b304ea7f9"}', 1798880071000),
	('ac229cf57cce1e6057c52acaf09b0f0a', '1048576000004194304', '1585940037969641476', '{"kind":"vote","intent":{"proposalKey":"76017d835f3aba5f4d8ff81ed1dc449cd18c7346","choice":"for","reason":""},"member":{"guildId":"1048576000004194304","userId":"1585940037969641476","name":"alice","serverName":"Vault"},"salt":"71b23b8e-190e-4c21-b385-a7e486c1ee9f"}', 1798882773000),
	('6328585e6e01e207a73bd8b22df2e37f', '1048576000000000000', '1585940037504073732', '{"kind":"vote","intent":{"proposalKey":"3b563779cb05feaaf4fead524e373cb90273f6f3","choice":"for","reason":"It pays for itself."},"member":{"guildId":"1048576000000000000","userId":"1585940037504073732","name":"alice","serverName":"Orchard"},"salt":"7c924838-0338-4710-8a89-6473ddc4ee8b"}', 1798882775000),
	('9a2e178887209b86fba153bc9a968dd9', '1048576000004194304', '1585940037969641477', '{"kind":"vote","intent":{"proposalKey":"87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a","choice":"for","reason":""},"member":{"guildId":"1048576000004194304","userId":"1585940037969641477","name":"bob","serverName":"Vault"},"salt":"a64ed2e8-cf08-4cde-833d-e3482b5cedde"}', 1798882777000),
	('bb93303a3a50236e11e2de57c6230c4c', '1048576000004194304', '1585940037969641477', '{"kind":"vote","intent":{"proposalKey":"ffa267042d0292e5f1666aeae832244e4ffc3c7c","choice":"for","reason":""},"member":{"guildId":"1048576000004194304","userId":"1585940037969641477","name":"bob","serverName":"Vault"},"salt":"98a9e589-24ac-4245-9aea-72ca9c5b0a73"}', 1798882777000),
	('1d02a338cca730beab31c902219dd195', '1048576000000000000', '1585940037504073736', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073736","name":"erin","serverName":"Orchard"},"salt":"a27f5d72-18bb-4b74-bb82-be0cc132b7c0"}', 1798880084000),
	('bc2f0c4db9213da7541852300702914d', '1048576000000000000', '1585940037504073733', '{"kind":"vote","intent":{"proposalKey":"3b563779cb05feaaf4fead524e373cb90273f6f3","choice":"against","reason":"Too dear."},"member":{"guildId":"1048576000000000000","userId":"1585940037504073733","name":"bob","serverName":"Orchard"},"salt":"f465001a-d790-4438-b5d3-436637dbd161"}', 1798882784000),
	('21701838434af2510f603fdac0006f90', NULL, NULL, '{"kind":"vote","intent":{"proposalKey":"9dffc01243ee2b91a1b74420d15d95179743a10c","choice":"for","reason":""},"member":null,"salt":"ac86902c-4a87-4ab8-bf1a-f8a80a1adf9b"}', 1798882784000),
	('044bb582c1e92b8143d81c0e9a76a179', '1048576000004194304', '1585940037969641478', '{"kind":"vote","intent":{"proposalKey":"ffa267042d0292e5f1666aeae832244e4ffc3c7c","choice":"for","reason":""},"member":{"guildId":"1048576000004194304","userId":"1585940037969641478","name":"carol","serverName":"Vault"},"salt":"bc83613b-283e-4a90-8550-fc83e5977762"}', 1798882784000),
	('45cbc9386b80fd5261f048f08c3e7e2d', '1048576000000000000', '1585940037504073733', '{"kind":"execute","intent":{"proposalKey":"64a8263c93c008fb495cf7e0f237c87a5d2e45e7"},"member":{"guildId":"1048576000000000000","userId":"1585940037504073733","name":"bob","serverName":"Orchard"},"salt":"8f36719e-58f0-49a7-ba64-7758a54a5dd4"}', 1798882784000),
	('258dbdde4163daebed4364da5996f803', '1048576000000000000', '1585940037504073732', '{"kind":"cancel","intent":{"proposalKey":"39dd86b7629fc6dde20c62828c1d09f1a2fae5d3"},"member":{"guildId":"1048576000000000000","userId":"1585940037504073732","name":"alice","serverName":"Orchard"},"salt":"8133c7b4-c959-4052-a9d7-e2b1fdd38f8b"}', 1798882784000),
	('9d8875ebca234086c3ae544fb37788a2', '1048576000000000000', '1585940037504073733', '{"kind":"propose","intent":{"content":{"actions":[{"target":"0x976ea74026e726554db657fa54763abd0c3a0aa9","value":{"$bigint":"300000000000000000"},"signature":"","calldata":"0x"}],"description":"0x232050617920746865207072756e65720a0a497420697320776f7274682069742e"},"insight":{"actions":[{"text":"Send 0.3 ETH to 0x976e…0aa9","decoded":true,"warnings":[],"addresses":["0x976ea74026e726554db657fa54763abd0c3a0aa9"]}],"simulation":{"verdict":"succeeds"}},"notes":[],"daoId":1,"earlier":[]},"member":{"guildId":"1048576000000000000","userId":"1585940037504073733","name":"bob","serverName":"Orchard"},"salt":"a73d183a-931d-41dc-8394-b25ba16fc97c"}', 1798882784000),
	('f439de0594b600ac24ef361bc99b6409', '1048576000000000000', '1585940037504073735', '{"kind":"join","intent":{"daoId":1,"block":58,"terms":{"chainId":31337,"token":{"address":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","symbol":"SEED","decimals":18,"standard":"erc20"},"cap":{"$bigint":"90000000000000000000000"},"remaining":{"$bigint":"81000000000000000000000"},"allowlist":null,"claim":{"$bigint":"100000000000000000000"},"sale":null,"walletLimit":null,"presaleEndsAt":null},"amount":null,"recipient":null},"member":{"guildId":"1048576000000000000","userId":"1585940037504073735","name":"dave","serverName":"Orchard"},"salt":"2de0f32d-10d2-4bbb-952b-caa3a85090f3"}', 1798882784000),
	('bb60a62ea6b37c2b3cbbaffe93949974', '1048576000000000000', '1585940037504073734', '{"kind":"delegate","intent":{"daoId":1,"delegatee":"0x15d34aaf54267db7d7c367839aaf71a00a2c6a65"},"member":{"guildId":"1048576000000000000","userId":"1585940037504073734","name":"carol","serverName":"Orchard"},"salt":"24eb30cd-bd9e-4d07-a53f-e20cca625629"}', 1798882784000),
	('22f44ae57626475e27ddcb3f24d4f4e2', '1048576000004194304', '1585940037969641477', '{"kind":"stake","intent":{"daoId":2,"block":58,"terms":{"address":"0xb7f8bc63bbcad18155201308c8f3540b07f84f5e","asset":null,"symbol":"ETH","decimals":18,"delaySeconds":86400},"amount":{"$bigint":"2000000000000000000"}},"member":{"guildId":"1048576000004194304","userId":"1585940037969641477","name":"bob","serverName":"Vault"},"salt":"d986569c-fc73-40a5-92ca-1cb35cba3b78"}', 1798882784000),
	('e5d5ae2ffd9689316409802209ecbb97', '1048576000004194304', '1585940037969641476', '{"kind":"unstake","intent":{"daoId":2,"block":58,"terms":{"address":"0xb7f8bc63bbcad18155201308c8f3540b07f84f5e","asset":null,"symbol":"ETH","decimals":18,"delaySeconds":86400},"amount":{"$bigint":"1000000000000000000"}},"member":{"guildId":"1048576000004194304","userId":"1585940037969641476","name":"alice","serverName":"Vault"},"salt":"bab6fd7c-ef56-407d-b16d-a84a46dcff84"}', 1798882784000),
	('495b93ca2b5cdec6836c0e7ca3cf8d10', '1048576000000000000', '1585940037504073737', '{"kind":"sign-in","intent":{},"member":{"guildId":"1048576000000000000","userId":"1585940037504073737","name":"frank","serverName":"Orchard"},"salt":"ac845c22-c7f6-4861-8f19-858693fa30c1"}', 1798880084000),
	('95f89a4aaf1a6ed1456485136664d50b', '1048576000000000000', '1585940037504073734', '{"kind":"vote","intent":{"proposalKey":"3b563779cb05feaaf4fead524e373cb90273f6f3","choice":"abstain","reason":""},"member":{"guildId":"1048576000000000000","userId":"1585940037504073734","name":"carol","serverName":"Orchard"},"salt":"c0958056-f17e-43da-9b7e-3af6b4b75d36"}', 1798882784000);

INSERT INTO public.migrations VALUES
	(1),
	(2),
	(3),
	(4),
	(5),
	(6),
	(7),
	(8);

INSERT INTO public.milestones VALUES
	(1, 26, 0, '0x7f1b2ef1b6df13bf9df60fe37b625cde5fd99f707dd6e91d02198cd3e6abfcc5', '1', 'cancelled', 1797712795),
	(2, 41, 2, '0xeee3754b56bcaff9a5417a4ac223fb3b57c23c84b154ed1899588115dea54c31', '1', 'queued', 1797975603),
	(1, 42, 2, '0xd66ea2a30c0f79bbf43321f8a1702a88aa7e0d5d646f53e21a2961d0e61cf563', '2', 'queued', 1797975604),
	(1, 43, 2, '0x9dec5831958c98cece478c815a8f1323a3d301c9a641f87467a416c73e7a96be', '4', 'queued', 1797975605),
	(1, 44, 2, '0x132fb4a414ff389e533619bd7088ec80190455ca0f931c42965f44167a9adbe8', '5', 'queued', 1797975606),
	(1, 49, 1, '0x2961b982d147b85d8a907397488a5c24982767dd5969720e7898fd92ba701c83', '2', 'executed', 1798180777);

INSERT INTO public.posts VALUES
	(4, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187971305, 0, NULL, NULL, 0, 0, NULL, 1798187971305),
	(12, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187971317, 0, NULL, NULL, 0, 0, NULL, 1798187971317),
	(16, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187971348, 0, NULL, NULL, 0, 0, NULL, 1798187971348),
	(20, '1048576000012582912', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187971355, 0, NULL, NULL, 0, 0, NULL, 1798187971355),
	(22, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'thread', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940042105225216', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187971367),
	(3, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'thread', '1585940037504073738', '1585940042113613824', NULL, NULL, NULL, 0, 'sent', '1585940042113613824', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187971305),
	(11, '1048576000000000000', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'thread', '1585940037504073738', '1585940042218471424', NULL, NULL, NULL, 0, 'sent', '1585940042218471424', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187971317),
	(15, '1048576000000000000', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'thread', '1585940037504073738', '1585940042256220160', NULL, NULL, NULL, 0, 'sent', '1585940042256220160', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187971348),
	(19, '1048576000000000000', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'thread', '1585940037504073738', '1585940042277191680', NULL, NULL, NULL, 0, 'sent', '1585940042277191680', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187971355),
	(8, '1048576000012582912', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 1, 1798187971313, 0, NULL, NULL, 0, 0, NULL, 1798187971313),
	(5, '1048576000000000000', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940042180722688', 3, 1, NULL, 1798187979536, 'OAiLdIoqbLg0ZbIIghrL9dk3', NULL, 0, 0, NULL, 1798187971313),
	(7, '1048576000000000000', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'thread', '1585940037504073738', '1585940042180722688', NULL, NULL, NULL, 1, 'sent', '1585940042180722688', 1, 1, NULL, 1798187988501, '', NULL, 0, 0, NULL, 1798187971313),
	(6, '1048576000012582912', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 3, 0, 1798187971313, 0, NULL, NULL, 0, 0, NULL, 1798187971313),
	(34, '1048576000012582912', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187971566, 0, NULL, NULL, 0, 0, NULL, 1798187971566),
	(33, '1048576000000000000', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940043166384128', 1, 1, NULL, 0, 'o1s_SVFZMjNtfvKbZ5yeL2M4', NULL, 0, 0, NULL, 1798187971566),
	(27, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940043074109440', 4, 1, NULL, 0, 'C9_ZKQI682tq05pxAKk_eE9L', NULL, 0, 0, NULL, 1798187971557),
	(39, '1048576000000000000', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940043250270208', 4, 1, NULL, 0, 'cCk7x7lX1GBgehP0bc1BX3P3', NULL, 0, 0, NULL, 1798187971582),
	(2, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 5, 0, 1798187971305, 0, NULL, NULL, 0, 0, NULL, 1798187971305),
	(28, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 4, 0, 1798187971557, 0, NULL, NULL, 0, 0, NULL, 1798187971557),
	(1, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940042113613824', 5, 1, NULL, 1798187981627, 'w2igu9DrjnTKBIV689kasTEX', NULL, 0, 0, NULL, 1798187971305),
	(9, '1048576000000000000', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940042218471424', 6, 1, NULL, 0, '51b4gfcafDZl0AVTgWr8gpM5', NULL, 0, 0, NULL, 1798187971317),
	(60, '1048576000000000000', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'reasons:1', '1585940037504073738', '1585940042180722688', NULL, NULL, '[1]', 1, 'sent', '1585940051060064256', 0, 1, NULL, 0, 'RCX7Xel1YXn5Z67eeAH0JA__', NULL, 0, 0, NULL, 1798187973499),
	(68, '1048576000000000000', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'result', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940055057235968', 0, 1, NULL, 0, 'Fhj8UHmrYPG69mAoARH_pi4X', NULL, 0, 0, NULL, 1798187974419),
	(104, '1048576000012582912', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'quorum', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187975641, 0, NULL, NULL, 0, 0, NULL, 1798187975641),
	(69, '1048576000012582912', 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 'result', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187974419, 0, NULL, NULL, 0, 0, NULL, 1798187974419),
	(18, '1048576000012582912', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 3, 0, 1798187971355, 0, NULL, NULL, 0, 0, NULL, 1798187971355),
	(52, '1048576000012582912', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 2, 0, 1798187971592, 0, NULL, NULL, 0, 0, NULL, 1798187971592),
	(64, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'result', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940054994321408', 2, 1, NULL, 0, 'bcSwGenvPqYnBK2wg79iiBQA', NULL, 0, 0, NULL, 1798187974414),
	(17, '1048576000000000000', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940042277191680', 3, 1, NULL, 1798187979589, '_ftzwT9HY8F7lCVMtZWxykLo', NULL, 0, 0, NULL, 1798187971355),
	(51, '1048576000000000000', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940043342544896', 2, 1, NULL, 0, 'SRyzcuSaXUYIbIrQ13IbrPI-', NULL, 0, 0, NULL, 1798187971592),
	(88, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'queued', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940059033436160', 1, 1, NULL, 0, 'C_pbH8XN5tn05Kne17Pl5RJr', NULL, 0, 0, NULL, 1798187975381),
	(72, '1048576000000000000', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'result', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940055115956224', 2, 1, NULL, 0, 'HC7nXWtqu3gUY3DU8gtj79rg', NULL, 0, 0, NULL, 1798187974424),
	(92, '1048576000000000000', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'queued', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940059100545024', 1, 1, NULL, 0, 'WRuS9oxCBQ6X5j2XmB-GpxI6', NULL, 0, 0, NULL, 1798187975387),
	(13, '1048576000000000000', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940042256220160', 5, 1, NULL, 0, '4HYp5Mj6Eo8mxhBYNTJGYBO5', NULL, 0, 0, NULL, 1798187971348),
	(105, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'copy:1585940062737006592', '1585940037504073738', NULL, '1585940037504073739', 'Please read this one.', NULL, 0, 'sent', '1585940062808309760', 1, 1, NULL, 0, '_LF7_qmIFYnLhtDx1q4g-Izs', NULL, 0, 0, NULL, 1798187976307),
	(89, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'queued', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187975381, 0, NULL, NULL, 0, 0, NULL, 1798187975381),
	(56, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'quorum', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 3, 0, 1798187971761, 0, NULL, NULL, 0, 0, NULL, 1798187971761),
	(65, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'result', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 2, 0, 1798187974414, 0, NULL, NULL, 0, 0, NULL, 1798187974414),
	(134, '1048576000000000000', 1, '39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798188000407, 0, NULL, '{"since":1798187984417,"latest":1798187984417,"threadId":null,"fingerprints":["qNPrLQlMoJvlxA7XundVw7a2"],"digest":"Fifc3WbYn5hjBjpO5PFAib6U"}', 0, 6, 'Discord is not answering. Gavel keeps trying.', 1798187984407),
	(14, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 5, 0, 1798187971348, 0, NULL, NULL, 0, 0, NULL, 1798187971348),
	(129, '1048576000004194304', 2, '87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', 'quorum', '1585940037969641479', '1585940068579672064', NULL, NULL, NULL, 0, 'sent', '1585940069867323392', 0, 1, NULL, 0, 'pZbuDiWNS2hezI6qcLCZoqTl', NULL, 0, 0, NULL, 1798187977984),
	(10, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 6, 0, 1798187971317, 0, NULL, NULL, 0, 0, NULL, 1798187971317),
	(59, '1048576000012582912', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'quorum', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187971868, 0, NULL, NULL, 0, 0, NULL, 1798187971868),
	(81, '1048576000012582912', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'result', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187974432, 0, NULL, NULL, 0, 0, NULL, 1798187974432),
	(80, '1048576000000000000', 1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', 'result', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940055241785344', 0, 1, NULL, 0, 'uKScJHekTck4a9ytfHpVdHCw', NULL, 0, 0, NULL, 1798187974432),
	(21, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'card', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940042105225216', 6, 1, NULL, 0, 'zFca343UrKkJGb1NnZkznNOn', NULL, 0, 0, NULL, 1798187971367),
	(55, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'open', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940043082498048', 5, 1, NULL, 0, '6d-T-bvRT8M7MIMdh6GaI_oh', NULL, 0, 0, NULL, 1798187971597),
	(61, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'quorum', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940051991199744', 4, 1, NULL, 0, 'ygcyna5gpvGinpbxQhGGWktq', NULL, 0, 0, NULL, 1798187973729),
	(83, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'result', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940055002710016', 3, 1, NULL, 0, 'lkgn2W_tFnAuuzFRoXvblGAD', NULL, 0, 0, NULL, 1798187974436),
	(85, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'queued', '1585940037969641479', '1585940042105225216', NULL, NULL, NULL, 0, 'sent', '1585940057859031040', 2, 1, NULL, 0, 'yEU9pC_E7B41zEEjsqFrJBpD', NULL, 0, 0, NULL, 1798187975113),
	(102, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940059217985536', 1, 1, NULL, 0, 'Wiih8EEsip5lSwpveJQQUjJH', NULL, 0, 0, NULL, 1798187975403),
	(109, '1048576000012582912', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'executed', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187976586, 0, NULL, NULL, 0, 0, NULL, 1798187976586),
	(40, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 4, 0, 1798187971582, 0, NULL, NULL, 0, 0, NULL, 1798187971582),
	(120, '1048576000004194304', 2, 'ffa267042d0292e5f1666aeae832244e4ffc3c7c', 'card', '1585940037969641479', '1585940068395122688', NULL, NULL, NULL, 0, 'sent', '1585940068395122688', 0, 1, NULL, 0, 'HLfi2c-qjbTyXfAhkM4LRiF0', NULL, 0, 0, NULL, 1798187977614),
	(103, '1048576000012582912', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187975403, 0, NULL, NULL, 0, 0, NULL, 1798187975403),
	(101, '1048576000012582912', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 1, 1798187975403, 0, NULL, NULL, 0, 0, NULL, 1798187975403),
	(93, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'queued', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187975387, 0, NULL, NULL, 0, 0, NULL, 1798187975387),
	(57, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'quorum', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 3, 0, 1798187971857, 0, NULL, NULL, 0, 0, NULL, 1798187971857),
	(73, '1048576000012582912', 1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', 'result', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 2, 0, 1798187974424, 0, NULL, NULL, 0, 0, NULL, 1798187974424),
	(46, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 4, 0, 1798187971588, 0, NULL, NULL, 0, 0, NULL, 1798187971588),
	(97, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'queued', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798187975395, 0, NULL, NULL, 0, 0, NULL, 1798187975395),
	(58, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'quorum', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 3, 0, 1798187971864, 0, NULL, NULL, 0, 0, NULL, 1798187971864),
	(77, '1048576000012582912', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'result', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 2, 0, 1798187974428, 0, NULL, NULL, 0, 0, NULL, 1798187974428),
	(108, '1048576000000000000', 1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', 'executed', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940064058212352', 0, 1, NULL, 0, 'lA1RkYJbyvDY0ZeFicKMq2C9', NULL, 0, 0, NULL, 1798187976586),
	(45, '1048576000000000000', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940043313184768', 4, 1, NULL, 0, 'zpFvxJNjDq-eH5S6FUE7N_d9', NULL, 0, 0, NULL, 1798187971588),
	(76, '1048576000000000000', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'result', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940055153704960', 2, 1, NULL, 0, 'cpV3_omV1cFzou-1mYI8DGGY', NULL, 0, 0, NULL, 1798187974428),
	(96, '1048576000000000000', 1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', 'queued', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940059150876672', 1, 1, NULL, 0, 'ehZ80RPcWlXwawoBfjrcUoPB', NULL, 0, 0, NULL, 1798187975395),
	(112, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'reminder', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940067124248576', 0, 1, NULL, 0, 'vdG4t81VcO59LsPNyBy7i6Xf', NULL, 0, 0, NULL, 1798187977333),
	(110, '1048576000004194304', 2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'blocked:execute', '1585940037969641479', '1585940042105225216', NULL, 'One of the calls failed without giving a reason. Check that the treasury holds what it spends.', NULL, 0, 'sent', '1585940065375223808', 0, 1, NULL, 0, '6GASgK-BM_VNoK2GMB2Vti6K', NULL, 0, 0, NULL, 1798187976776),
	(100, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'thread', '1585940037504073738', '1585940059176042496', NULL, NULL, NULL, 2, 'sent', '1585940059176042496', 1, 1, NULL, 1798187992186, '', NULL, 0, 0, NULL, 1798187975403),
	(115, '1048576000012582912', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187977605, 0, NULL, NULL, 0, 0, NULL, 1798187977605),
	(111, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'reasons:2', '1585940037504073738', '1585940059176042496', NULL, NULL, '[2]', 2, 'sent', '1585940066490908672', 0, 1, NULL, 0, 'ikJ3B9W2MaF73pAFSSoOF2g_', NULL, 0, 0, NULL, 1798187977185),
	(99, '1048576000012582912', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 2, 0, 1798187975403, 0, NULL, NULL, 0, 0, NULL, 1798187975403),
	(113, '1048576000012582912', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'reminder', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187977333, 0, NULL, NULL, 0, 0, NULL, 1798187977333),
	(119, '1048576000012582912', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'open', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187977605, 0, NULL, NULL, 0, 0, NULL, 1798187977605),
	(121, '1048576000004194304', 2, 'ffa267042d0292e5f1666aeae832244e4ffc3c7c', 'thread', '1585940037969641479', '1585940068395122688', NULL, NULL, NULL, 0, 'sent', '1585940068395122688', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187977614),
	(117, '1048576000012582912', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 1, 1798187977605, 0, NULL, NULL, 0, 0, NULL, 1798187977605),
	(98, '1048576000000000000', 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940059176042496', 2, 1, NULL, 1798187980652, 'Dy3Dd2-Dw7qpZLAjMr_s0AO8', NULL, 0, 0, NULL, 1798187975403),
	(114, '1048576000000000000', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'card', '1585940037504073738', NULL, '1585940037504073739', NULL, NULL, 0, 'sent', '1585940068390928384', 0, 1, NULL, 0, 'dGeeUiQ250tZDmr3DEInHmWm', NULL, 0, 0, NULL, 1798187977605),
	(118, '1048576000000000000', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'open', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'sent', '1585940068512563200', 0, 1, NULL, 0, 'ubaNucO7rc_8LYp3_regrIg_', NULL, 0, 0, NULL, 1798187977605),
	(116, '1048576000000000000', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'thread', '1585940037504073738', '1585940068390928384', NULL, NULL, NULL, 3, 'sent', '1585940068390928384', 1, 1, NULL, 1798187992697, '', NULL, 0, 0, NULL, 1798187977605),
	(135, '1048576000012582912', 1, '39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', 'card', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187984407, 0, NULL, NULL, 0, 0, NULL, 1798187984407),
	(136, '1048576000000000000', 1, '39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', 'thread', '1585940037504073738', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187984407, 0, NULL, NULL, 0, 0, NULL, 1798187984407),
	(127, '1048576000008388608', 3, 'fb5496e43d3cb08ff99cc1b5b0b4d813e641c425', 'thread', '1585940038468763653', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187977631, 0, NULL, NULL, 0, 0, NULL, 1798187977631),
	(122, '1048576000004194304', 2, 'ffa267042d0292e5f1666aeae832244e4ffc3c7c', 'open', '1585940037969641479', '1585940068395122688', NULL, NULL, NULL, 0, 'sent', '1585940068533534720', 0, 1, NULL, 0, 'UZbcigdEaOprUniIDDdMsqQb', NULL, 0, 0, NULL, 1798187977614),
	(128, '1048576000000000000', 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 'reasons:3', '1585940037504073738', '1585940068390928384', NULL, NULL, '[3]', 3, 'sent', '1585940068650975232', 0, 1, NULL, 0, 'rxlgC17rnM8UhehEvJvbfPAc', NULL, 0, 0, NULL, 1798187977695),
	(124, '1048576000004194304', 2, '87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', 'thread', '1585940037969641479', '1585940068579672064', NULL, NULL, NULL, 0, 'sent', '1585940068579672064', 0, 1, NULL, 0, '', NULL, 0, 0, NULL, 1798187977626),
	(123, '1048576000004194304', 2, '87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', 'card', '1585940037969641479', '1585940068579672064', NULL, NULL, NULL, 0, 'sent', '1585940068579672064', 1, 1, NULL, 1798187983007, 'UcCyLXluAoQRW0KQakc370G6', NULL, 0, 0, NULL, 1798187977626),
	(125, '1048576000004194304', 2, '87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', 'open', '1585940037969641479', '1585940068579672064', NULL, NULL, NULL, 0, 'sent', '1585940068630003712', 1, 1, NULL, 0, 'wgt1aASzFXluyh58-E4bnbB1', NULL, 0, 0, NULL, 1798187977626),
	(126, '1048576000008388608', 3, 'fb5496e43d3cb08ff99cc1b5b0b4d813e641c425', 'card', '1585940038468763653', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 1, 0, 1798188007651, 0, NULL, NULL, 0, 4, 'Gavel is not allowed to post there. Give it back its permissions.', 1798187977631),
	(131, '1048576000008388608', 3, 'fb5496e43d3cb08ff99cc1b5b0b4d813e641c425', 'result', '1585940038468763653', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 0, 1798187978076, 0, NULL, NULL, 0, 0, NULL, 1798187978076),
	(137, '1048576000012582912', 1, '39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', 'thread', '1585940038888194051', NULL, NULL, NULL, NULL, 0, 'unsent', NULL, 0, 1, 1798187984407, 0, NULL, NULL, 0, 0, NULL, 1798187984407);

INSERT INTO public.powers VALUES
	(1, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '000000000000000000000000000000000000000000000000000000003995000000000000000000', 22, 1),
	(1, '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '000000000000000000000000000000000000000000000000000000003000000000000000000000', 3, 5),
	(1, '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '000000000000000000000000000000000000000000000000000000002000000000000000000000', 3, 8),
	(1, '0x5fbdb2315678afecb367f032d93f642f64180aa3', '000000000000000000000000000000000000000000000000000000000005000000000000000000', 22, 3),
	(2, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '000000000000000000000000000000000000000000000000000000000005000000000000000000', 19, 2),
	(2, '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '000000000000000000000000000000000000000000000000000000000005000000000000000000', 20, 2),
	(2, '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '000000000000000000000000000000000000000000000000000000000005000000000000000000', 21, 2),
	(3, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '000000000000000000000000000000000000000000000000000000003995000000000000000000', 22, 1),
	(3, '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '000000000000000000000000000000000000000000000000000000003000000000000000000000', 3, 5),
	(3, '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '000000000000000000000000000000000000000000000000000000002000000000000000000000', 3, 8),
	(3, '0x5fbdb2315678afecb367f032d93f642f64180aa3', '000000000000000000000000000000000000000000000000000000000005000000000000000000', 22, 3);

INSERT INTO public.proposal_counts VALUES
	(1, '2', 1),
	(1, '4', 1),
	(1, '5', 1),
	(1, '6', 1),
	(1, '3', 1),
	(1, '7', 1),
	(1, '8', 1),
	(2, '1', 1),
	(2, '3', 1);

INSERT INTO public.proposals VALUES
	(1, 25, 0, '0x58e6022b3690ded3d94fcf90c937d1a38b345937be283b7969afc342041c520d', '1', '660879c13b160a7bb25f8f37af6156f4345f8288', '1', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '[{"target":"0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266","value":{"$bigint":"0"},"signature":"","calldata":"0x"}]', 'An early idea', '', '1797716394', '1797975594', 1797712794, 1797712794, 0, 0, NULL, 'cancelled', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":null,"majority":null,"voteEnd":{"$bigint":"1797975594"},"eta":null,"needsQueuing":true,"state":"cancelled","expiresAt":null,"opensAt":1797716394,"closesAt":1797975594}', 26, NULL, NULL, '{"actions":[{"text":"Send nothing to 0xf39f…2266","decoded":true,"warnings":[],"addresses":["0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266"]}],"simulation":null}', '\x2320416e206561726c792069646561'),
	(1, 31, 0, '0xc34eef96720ef5d5f34cdf2b24eb2d4e49c9dd8f81b85cd4d839e501e34110f5', '6', '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', '6', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"400000000000000000"},"signature":"","calldata":"0x"}]', 'Mend the fence', '', '1797716400', '1797975600', 1797712800, 1797712800, 0, 1, NULL, 'succeeded', '{"tally":{"for":{"$bigint":"3995000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975600"},"eta":null,"needsQueuing":true,"state":"succeeded","expiresAt":null,"opensAt":1797716400,"closesAt":1797975600}', 40, NULL, NULL, '{"actions":[{"text":"Send 0.4 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x23204d656e64207468652066656e6365'),
	(1, 45, 0, '0xa900a1778beac66cd3cfcea43e52b0079363eba9b69d2bcbf25bb434159d83b4', '7', '3b563779cb05feaaf4fead524e373cb90273f6f3', '7', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"1500000000000000000"},"signature":"","calldata":"0x"}]', 'Build a cider press', 'A third goes unused.', '1797979207', '1798238407', 1797975607, 1797975607, 0, 1, NULL, 'active', '{"tally":{"for":{"$bigint":"3995000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1798238407"},"eta":null,"needsQueuing":true,"state":"active","expiresAt":null,"opensAt":1797979207,"closesAt":1798238407}', 49, 'timestamp', 1798238407, '{"actions":[{"text":"Send 1.5 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x23204275696c6420612063696465722070726573730a4120746869726420676f657320756e757365642e'),
	(1, 27, 0, '0x12fd73b85a4bcbd182805ffdfb0a6f6c3533530c125c17b6540fa91152d890fc', '2', '064c86ba9abe5b4b6ef2c5baec430421ab951524', '2', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"2500000000000000000"},"signature":"","calldata":"0x"}]', 'Buy saplings', 'Apples and pears.', '1797716396', '1797975596', 1797712796, 1797712796, 0, 1, NULL, 'executed', '{"tally":{"for":{"$bigint":"3995000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975596"},"eta":null,"needsQueuing":true,"state":"executed","expiresAt":null,"opensAt":1797716396,"closesAt":1797975596}', 49, NULL, NULL, '{"actions":[{"text":"Send 2.5 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":null}', '\x2320427579207361706c696e67730a4170706c657320616e642070656172732e'),
	(1, 50, 0, '0x6724fdd458d23a7769c4d3e5536012f00be4810847d4b60547c98f1ec6c5a712', '8', '9dffc01243ee2b91a1b74420d15d95179743a10c', '8', '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '[{"target":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","value":{"$bigint":"0"},"signature":"","calldata":"0x095ea7b30000000000000000000000003c44cdddb6a900fa2b585dd299e03d12fa4293bcffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"},{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"100000000000000000000"},"signature":"","calldata":"0x"}]', 'Dig a pond', '', '1798184378', '1798443578', 1798180778, 1798180778, 0, 1, NULL, 'active', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"0"},"abstain":{"$bigint":"3995000000000000000000"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1798443578"},"eta":null,"needsQueuing":true,"state":"active","expiresAt":null,"opensAt":1798184378,"closesAt":1798443578}', 55, 'timestamp', 1798443578, '{"actions":[{"text":"Let 0x3c44…93bc spend any amount of SEED (token 0xe7f1…0512)","decoded":true,"warnings":["Unlimited approval"],"addresses":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc"]},{"text":"Send 100 ETH to 0x7a7a…7a7a","decoded":true,"warnings":["The proposal spends more ETH than the treasury holds now"],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"fails","reason":"Action 2: The treasury does not have enough ETH."}}', '\x2320446967206120706f6e64'),
	(1, 58, 0, '0x5dc9dfbb9cb890636894d573ca7790d630605e5a9208f459c15d4192ff172d12', '9', '39dd86b7629fc6dde20c62828c1d09f1a2fae5d3', '9', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"200000000000000000"},"signature":"","calldata":"0x"}]', 'Paint the shed', '', '1798191583', '1798450783', 1798187983, 1798187983, 0, 0, NULL, 'pending', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":null,"majority":null,"voteEnd":{"$bigint":"1798450783"},"eta":null,"needsQueuing":true,"state":"pending","expiresAt":null,"opensAt":1798191583,"closesAt":1798450783}', 58, 'timestamp', 1798191583, '{"actions":[{"text":"Send 0.2 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x23205061696e74207468652073686564'),
	(1, 28, 0, '0x2181cc07f7b899b5050fb8d85cccfec2179a3430b0e18db35cdc3b9865324300', '3', '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', '3', '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"30000000000000000000"},"signature":"","calldata":"0x"}]', 'Raise a statue', 'In gold.', '1797716397', '1797975597', 1797712797, 1797712797, 0, 1, NULL, 'defeated', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"3000000000000000000000"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975597"},"eta":null,"needsQueuing":true,"state":"defeated","expiresAt":null,"opensAt":1797716397,"closesAt":1797975597}', 40, NULL, NULL, '{"actions":[{"text":"Send 30 ETH to 0x7a7a…7a7a","decoded":true,"warnings":["The proposal spends more ETH than the treasury holds now"],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":null}', '\x232052616973652061207374617475650a496e20676f6c642e'),
	(1, 30, 0, '0xb290f5afd321a767896036030517a68dd3bbc78e262c226f8deecaa6deb64322', '5', '721cc328cafebd9075f2522e9f91e9c490bdfd64', '5', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"100000000000000000"},"signature":"","calldata":"0x"}]', 'Buy a ladder', '', '1797716399', '1797975599', 1797712799, 1797712799, 0, 1, NULL, 'queued', '{"tally":{"for":{"$bigint":"3995000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975599"},"eta":1798062006,"needsQueuing":true,"state":"queued","expiresAt":null,"opensAt":1797716399,"closesAt":1797975599}', 49, 'timestamp', 1798210469, '{"actions":[{"text":"Send 0.1 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x23204275792061206c6164646572'),
	(2, 32, 0, '0x1eb2839567a0cb992372fd9f54dabbee047589f5ec3c9a454343ee06031db02b', '1', '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', '1', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"3000000000000000000"},"signature":"","calldata":"0x"}]', 'Spend too much', '', '1797716401', '1797975601', 1797712801, 1797712801, 0, 1, NULL, 'queued', '{"tally":{"for":{"$bigint":"5000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"4500000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975601"},"eta":1798062003,"needsQueuing":true,"state":"queued","expiresAt":null,"opensAt":1797716401,"closesAt":1797975601}', 49, 'timestamp', 1798210470, '{"actions":[{"text":"Send 3 ETH to 0x7a7a…7a7a","decoded":true,"warnings":["The proposal spends more ETH than the treasury holds now"],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"fails","reason":"Action 1: The treasury does not have enough ETH."}}', '\x23205370656e6420746f6f206d756368'),
	(1, 29, 0, '0x6b4ece046aac9209b293d60bfabe1e431933b90dfc20b7aecaeb0e195d62203d', '4', '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', '4', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"1200000000000000000"},"signature":"","calldata":"0x"}]', 'Rent beehives', '', '1797716398', '1797975598', 1797712798, 1797712798, 0, 1, NULL, 'queued', '{"tally":{"for":{"$bigint":"3995000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"2700000000000000000000"},"majority":null,"voteEnd":{"$bigint":"1797975598"},"eta":1798062005,"needsQueuing":true,"state":"queued","expiresAt":null,"opensAt":1797716398,"closesAt":1797975598}', 49, 'timestamp', 1798210470, '{"actions":[{"text":"Send 1.2 ETH to 0x7a7a…7a7a","decoded":true,"warnings":[],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x232052656e74206265656869766573'),
	(2, 51, 0, '0xb2a977870f7f175ff5c2d85d570aca4924a52fed74b148be332d1d80df55463d', '2', 'ffa267042d0292e5f1666aeae832244e4ffc3c7c', '2', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","value":{"$bigint":"500000000000000000"},"signature":"","calldata":"0x"}]', 'Fix the roof', '', '1798184379', '1798443579', 1798180779, 1798180779, 0, 0, NULL, 'active', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"4500000000000000000"},"majority":null,"voteEnd":{"$bigint":"1798443579"},"eta":null,"needsQueuing":true,"state":"active","expiresAt":null,"opensAt":1798184379,"closesAt":1798443579}', 55, 'timestamp', 1798443579, '{"actions":[{"text":"Send 0.5 ETH to 0x7a7a…7a7a","decoded":true,"warnings":["The proposal spends over a quarter of the treasury''s ETH: 50%"],"addresses":["0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a"]}],"simulation":{"verdict":"succeeds"}}', '\x23204669782074686520726f6f66'),
	(2, 52, 0, '0x1d59efd8a1ed02c24b487469cb9dd5354669a7b15fd933f4814e27de9081b199', '3', '87dfd22df0ea8e287c21db4fc9bdc5ce9e54fe3a', '3', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '[{"target":"0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266","value":{"$bigint":"0"},"signature":"","calldata":"0x"}]', 'Oil the hinges', '', '1798184380', '1798443580', 1798180780, 1798180780, 0, 1, NULL, 'active', '{"tally":{"for":{"$bigint":"5000000000000000000"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":{"$bigint":"4500000000000000000"},"majority":null,"voteEnd":{"$bigint":"1798443580"},"eta":null,"needsQueuing":true,"state":"active","expiresAt":null,"opensAt":1798184380,"closesAt":1798443580}', 56, 'timestamp', 1798443580, '{"actions":[{"text":"Send nothing to 0xf39f…2266","decoded":true,"warnings":[],"addresses":["0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266"]}],"simulation":{"verdict":"succeeds"}}', '\x23204f696c207468652068696e676573'),
	(3, 55, 0, '0x5453d219f85f95783eee470025dca742544f3db0141d27fed5e56ff02ffc30af', '100131553808129379983660450468720668346541596247939216041890293981578249047190', 'fb5496e43d3cb08ff99cc1b5b0b4d813e641c425', 'dd607378a148fb8fc62ddbb27f5827f3247f265e5190b6d4e13435f73f530c96', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '[{"target":"0x70997970c51812dc3a010c7d01b50e0d17dc79c8","value":{"$bigint":"0"},"signature":"","calldata":"0x"}]', 'Wait for the channel', '', '1798184393', '1798184493', 1798184383, 1798184383, 0, 0, NULL, 'defeated', '{"tally":{"for":{"$bigint":"0"},"against":{"$bigint":"0"},"abstain":{"$bigint":"0"}},"quorum":null,"majority":null,"voteEnd":{"$bigint":"1798184493"},"eta":null,"needsQueuing":false,"state":"defeated","expiresAt":null,"opensAt":1798184393,"closesAt":1798184493}', 57, NULL, NULL, '{"actions":[{"text":"Send nothing to 0x7099…79c8","decoded":true,"warnings":[],"addresses":["0x70997970c51812dc3a010c7d01b50e0d17dc79c8"]}],"simulation":null}', '\x23205761697420666f7220746865206368616e6e656c');

INSERT INTO public.reasons VALUES
	(1, 1, '7a75d6a9ecd9d3936d35b943f94b485e15dd0411', 38, '0x3625a962227a1a851dff6ae646039bf491f43ec105710b1a0559bc220bf65135', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'against', '3000000000000000000000', 'That is more than we have.', 0, NULL, 1798187972243),
	(2, 1, '3b563779cb05feaaf4fead524e373cb90273f6f3', 47, '0xe97db3ff48eeee6939cc9ef50d252f4dfbe4dfc162ac6c587384bd51c5e0fae9', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', 'It pays for itself.', 0, NULL, 1798187976239),
	(3, 1, '9dffc01243ee2b91a1b74420d15d95179743a10c', 54, '0x6041655ac44516cd2c229ef1d504a5f6bfaed3beaf7160a91f15066348831889', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'abstain', '3995000000000000000000', 'I cannot swim.', 0, NULL, 1798187976239);

INSERT INTO public.relay_budgets VALUES
	(31337);

INSERT INTO public.relay_jobs VALUES
	(1, 2, 31337, 'vote:76017d835f3aba5f4d8ff81ed1dc449cd18c7346:0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'vote:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0:0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'votes', 'mined', 119102, 1798274373682, 39, '{"kind":"vote","share":"votes","subject":"vote:76017d835f3aba5f4d8ff81ed1dc449cd18c7346:0x70997970c51812dc3a010c7d01b50e0d17dc79c8","lane":"vote:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0:0x70997970c51812dc3a010c7d01b50e0d17dc79c8","ticket":"free:1798274373:24588defc10ca4d6","call":{"to":"0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0","data":"0x8ff262e30000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000100000000000000000000000070997970c51812dc3a010c7d01b50e0d17dc79c800000000000000000000000000000000000000000000000000000000000000800000000000000000000000000000000000000000000000000000000000000041604618e56a151be8642828fa396c9c4ea623c90985f0845cc6da635acb8dedeb5df039b466eccf6a8946d79e7b649d0ec84f8c17ae95afa5b69b44c8c6e3810b1b00000000000000000000000000000000000000000000000000000000000000"},"signed":{"sender":"0xd8291e50e2e68fb2c70d77ccdc707d291a89f209","nonce":0,"raw":"0x02f90173827a6980843b9aca00843c6f748e8302a01694a51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c080b901048ff262e30000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000100000000000000000000000070997970c51812dc3a010c7d01b50e0d17dc79c800000000000000000000000000000000000000000000000000000000000000800000000000000000000000000000000000000000000000000000000000000041604618e56a151be8642828fa396c9c4ea623c90985f0845cc6da635acb8dedeb5df039b466eccf6a8946d79e7b649d0ec84f8c17ae95afa5b69b44c8c6e3810b1b00000000000000000000000000000000000000000000000000000000000000c001a062c252ce28710dd04a9e25e7c551399b5e42a845abf8779e588d9f6b9468516ea062508791ce1b07fb08ec4d9128047109b51847050a49c69ce0d1ffc88c75026a","hashes":["0xb59fe0f14ecc9b7ad9a14f1082849a34f4ab7a413b6e2c537c9049b4a97a7479"],"blanks":[],"at":1798187973671},"mined":{"hash":"0xb59fe0f14ecc9b7ad9a14f1082849a34f4ab7a413b6e2c537c9049b4a97a7479","block":{"number":39,"hash":"0x0ceba7b47cdacec3e704a8e48f76544aace7e3318a50dc097b1db0833fd6fb71"},"succeeded":true},"refusals":0,"unchecked":null,"problem":null,"missingAt":null,"endedAt":1798187973682,"chainId":31337,"state":"mined","terms":{"maxFee":{"$bigint":"1013937294"},"tip":{"$bigint":"1000000000"},"gas":{"$bigint":"172054"},"dataFee":{"$bigint":"0"}},"cost":{"$bigint":"119101126578996"},"createdAt":1798187973654,"id":1,"revision":1}'),
	(2, 2, 31337, 'queue:76017d835f3aba5f4d8ff81ed1dc449cd18c7346', 'execution:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0', 'upkeep', 'mined', 153400, 1798274375053, 41, '{"subject":"queue:76017d835f3aba5f4d8ff81ed1dc449cd18c7346","lane":"execution:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0","kind":"execution","share":"upkeep","ticket":null,"call":{"to":"0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0","data":"0x160cbed7000000000000000000000000000000000000000000000000000000000000008000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000010026e84ee91af332041c672f8011d6da5cf271e5c2190ae2715ceb438f1d762d2f00000000000000000000000000000000000000000000000000000000000000010000000000000000000000007a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000029a2241af62c0000000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000000"},"signed":{"sender":"0xd8291e50e2e68fb2c70d77ccdc707d291a89f209","nonce":1,"raw":"0x02f901d3827a6901843b9aca00843c3dc594830340e794a51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c080b90164160cbed7000000000000000000000000000000000000000000000000000000000000008000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000010026e84ee91af332041c672f8011d6da5cf271e5c2190ae2715ceb438f1d762d2f00000000000000000000000000000000000000000000000000000000000000010000000000000000000000007a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000029a2241af62c0000000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000000c001a034a974dbb92aa0a4a4e3601fc99b0a77ab02593b6c78b183ce48744861042156a00c4461c8a2013ba3766804b4f584b29f0233703fb08607c2d7b0301f9cc3a140","hashes":["0xeee3754b56bcaff9a5417a4ac223fb3b57c23c84b154ed1899588115dea54c31"],"blanks":[],"at":1798187975040},"mined":{"hash":"0xeee3754b56bcaff9a5417a4ac223fb3b57c23c84b154ed1899588115dea54c31","block":{"number":41,"hash":"0x0edbce2eb791d0a97c7c425e5b00cfe6f64bde47b4ad9183fd4794fa55b5fbd8"},"succeeded":true},"refusals":0,"unchecked":null,"problem":null,"missingAt":null,"endedAt":1798187975053,"chainId":31337,"state":"mined","terms":{"maxFee":{"$bigint":"1010681236"},"tip":{"$bigint":"1000000000"},"gas":{"$bigint":"213223"},"dataFee":{"$bigint":"0"}},"cost":{"$bigint":"153399507938126"},"createdAt":1798187975021,"id":2,"revision":1}'),
	(3, 1, 31337, 'vote:ffa267042d0292e5f1666aeae832244e4ffc3c7c:0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'vote:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0:0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'votes', 'dropped', 0, 1798274377908, NULL, '{"kind":"vote","share":"votes","subject":"vote:ffa267042d0292e5f1666aeae832244e4ffc3c7c:0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc","lane":"vote:31337:0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0:0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc","ticket":"free:1798274377:be0612cad7fd67b3","call":{"to":"0xa51c1fc2f0d1a1b8494ed1fe312d7c3a78ed91c0","data":"0x8ff262e3000000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000010000000000000000000000003c44cdddb6a900fa2b585dd299e03d12fa4293bc00000000000000000000000000000000000000000000000000000000000000800000000000000000000000000000000000000000000000000000000000000041208cafef43e472b5d04e988b62d6bc1eca0640c6b2e966963d742f8446a793ce33312b19db35265fb7d916f9a949592a632d132ef948e466a28fa4713f728ddc1c00000000000000000000000000000000000000000000000000000000000000"},"signed":null,"mined":null,"refusals":0,"unchecked":null,"problem":"The signature is not valid, or has been used. Sign again.","missingAt":null,"endedAt":1798187977908,"chainId":31337,"state":"dropped","terms":{"maxFee":{"$bigint":"1001450360"},"tip":{"$bigint":"1000000000"},"gas":{"$bigint":"172040"},"dataFee":{"$bigint":"0"}},"cost":{"$bigint":"0"},"createdAt":1798187977883,"id":3,"revision":0}');

INSERT INTO public.role_checks VALUES
	('1048576000000000000', '1585940037504073734', 0, 1798231171065, 0, 1798187970973, 0, 0, 0, NULL, NULL),
	('1048576000000000000', '1585940037504073732', 1, 1798231171228, 0, 1798187971198, 31337, 22, 0, NULL, NULL),
	('1048576000000000000', '1585940037504073733', 1, 1798231191352, 0, 1798187991307, 0, 0, 0, NULL, NULL),
	('1048576000000000000', '1585940037504073735', 1, 1798231191414, 0, 1798187991351, 0, 0, 0, NULL, NULL),
	('1048576000008388608', '1585940038468763652', 1, 1798188021615, 1, 1798187971119, 0, 0, 1, 'Holder is not below Gavel''s own highest role. In Server Settings > Roles, drag Gavel''s role above it.', NULL);

INSERT INTO public.role_grants VALUES
	('1048576000000000000', '1585940037504073732', '1585940037504073739'),
	('1048576000000000000', '1585940037504073733', '1585940037504073739'),
	('1048576000000000000', '1585940037504073734', '1585940037504073739');

INSERT INTO public.role_rules VALUES
	('1048576000000000000', '1585940037504073739', 1, 'holding', '1000000000000000000000'),
	('1048576000008388608', '1585940038468763654', NULL, NULL, NULL);

INSERT INTO public.scans VALUES
	(1, 'treasury', 0, '{"start":1,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":[],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"native":{"$bigint":"7500000000000000000"},"tokens":[{"asset":{"address":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","symbol":"SEED","standard":"erc20","decimals":18},"amount":{"$bigint":"5000000000000000000"},"items":[],"partial":false}],"vouched":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512"],"logged":{"count":1,"read":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512"]},"namedOnly":false,"series":[{"token":null,"points":[{"block":1,"time":1797712770,"amount":{"$bigint":"0"}},{"block":2,"time":1797712771,"amount":{"$bigint":"0"}},{"block":4,"time":1797712773,"amount":{"$bigint":"0"}},{"block":6,"time":1797712775,"amount":{"$bigint":"0"}},{"block":8,"time":1797712777,"amount":{"$bigint":"0"}},{"block":10,"time":1797712779,"amount":{"$bigint":"10000000000000000000"}},{"block":12,"time":1797712781,"amount":{"$bigint":"10000000000000000000"}},{"block":14,"time":1797712783,"amount":{"$bigint":"10000000000000000000"}},{"block":16,"time":1797712785,"amount":{"$bigint":"10000000000000000000"}},{"block":18,"time":1797712787,"amount":{"$bigint":"10000000000000000000"}},{"block":20,"time":1797712789,"amount":{"$bigint":"10000000000000000000"}},{"block":22,"time":1797712791,"amount":{"$bigint":"10000000000000000000"}},{"block":24,"time":1797712793,"amount":{"$bigint":"10000000000000000000"}},{"block":26,"time":1797712795,"amount":{"$bigint":"10000000000000000000"}},{"block":28,"time":1797712797,"amount":{"$bigint":"10000000000000000000"}},{"block":32,"time":1797712801,"amount":{"$bigint":"10000000000000000000"}},{"block":36,"time":1797716405,"amount":{"$bigint":"10000000000000000000"}},{"block":40,"time":1797975602,"amount":{"$bigint":"10000000000000000000"}},{"block":44,"time":1797975606,"amount":{"$bigint":"10000000000000000000"}},{"block":48,"time":1798180776,"amount":{"$bigint":"10000000000000000000"}},{"block":52,"time":1798180780,"amount":{"$bigint":"7500000000000000000"}},{"block":58,"time":1798187983,"amount":{"$bigint":"7500000000000000000"}}]},{"token":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","points":[{"block":1,"time":1797712770,"amount":{"$bigint":"0"}},{"block":2,"time":1797712771,"amount":{"$bigint":"0"}},{"block":4,"time":1797712773,"amount":{"$bigint":"0"}},{"block":6,"time":1797712775,"amount":{"$bigint":"0"}},{"block":8,"time":1797712777,"amount":{"$bigint":"0"}},{"block":10,"time":1797712779,"amount":{"$bigint":"0"}},{"block":12,"time":1797712781,"amount":{"$bigint":"0"}},{"block":14,"time":1797712783,"amount":{"$bigint":"0"}},{"block":16,"time":1797712785,"amount":{"$bigint":"0"}},{"block":18,"time":1797712787,"amount":{"$bigint":"0"}},{"block":20,"time":1797712789,"amount":{"$bigint":"0"}},{"block":22,"time":1797712791,"amount":{"$bigint":"5000000000000000000"}},{"block":24,"time":1797712793,"amount":{"$bigint":"5000000000000000000"}},{"block":26,"time":1797712795,"amount":{"$bigint":"5000000000000000000"}},{"block":28,"time":1797712797,"amount":{"$bigint":"5000000000000000000"}},{"block":32,"time":1797712801,"amount":{"$bigint":"5000000000000000000"}},{"block":36,"time":1797716405,"amount":{"$bigint":"5000000000000000000"}},{"block":40,"time":1797975602,"amount":{"$bigint":"5000000000000000000"}},{"block":44,"time":1797975606,"amount":{"$bigint":"5000000000000000000"}},{"block":48,"time":1798180776,"amount":{"$bigint":"5000000000000000000"}},{"block":52,"time":1798180780,"amount":{"$bigint":"5000000000000000000"}},{"block":58,"time":1798187983,"amount":{"$bigint":"5000000000000000000"}}]}],"wholeHistory":true,"times":{}}}'),
	(2, 'treasury', 0, '{"start":11,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":[],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"native":{"$bigint":"1000000000000000000"},"tokens":[{"asset":{"address":"0xb7f8bc63bbcad18155201308c8f3540b07f84f5e","symbol":"VOTE","standard":"erc20","decimals":18},"amount":{"$bigint":"0"},"items":[],"partial":false}],"vouched":["0xb7f8bc63bbcad18155201308c8f3540b07f84f5e"],"logged":{"count":0,"read":[]},"namedOnly":false,"series":[{"token":null,"points":[{"block":11,"time":1797712780,"amount":{"$bigint":"0"}},{"block":12,"time":1797712781,"amount":{"$bigint":"0"}},{"block":14,"time":1797712783,"amount":{"$bigint":"0"}},{"block":16,"time":1797712785,"amount":{"$bigint":"0"}},{"block":18,"time":1797712787,"amount":{"$bigint":"1000000000000000000"}},{"block":20,"time":1797712789,"amount":{"$bigint":"1000000000000000000"}},{"block":22,"time":1797712791,"amount":{"$bigint":"1000000000000000000"}},{"block":24,"time":1797712793,"amount":{"$bigint":"1000000000000000000"}},{"block":26,"time":1797712795,"amount":{"$bigint":"1000000000000000000"}},{"block":28,"time":1797712797,"amount":{"$bigint":"1000000000000000000"}},{"block":30,"time":1797712799,"amount":{"$bigint":"1000000000000000000"}},{"block":32,"time":1797712801,"amount":{"$bigint":"1000000000000000000"}},{"block":34,"time":1797716403,"amount":{"$bigint":"1000000000000000000"}},{"block":36,"time":1797716405,"amount":{"$bigint":"1000000000000000000"}},{"block":38,"time":1797716407,"amount":{"$bigint":"1000000000000000000"}},{"block":40,"time":1797975602,"amount":{"$bigint":"1000000000000000000"}},{"block":42,"time":1797975604,"amount":{"$bigint":"1000000000000000000"}},{"block":44,"time":1797975606,"amount":{"$bigint":"1000000000000000000"}},{"block":46,"time":1797979208,"amount":{"$bigint":"1000000000000000000"}},{"block":48,"time":1798180776,"amount":{"$bigint":"1000000000000000000"}},{"block":50,"time":1798180778,"amount":{"$bigint":"1000000000000000000"}},{"block":52,"time":1798180780,"amount":{"$bigint":"1000000000000000000"}},{"block":54,"time":1798184382,"amount":{"$bigint":"1000000000000000000"}},{"block":56,"time":1798184384,"amount":{"$bigint":"1000000000000000000"}},{"block":58,"time":1798187983,"amount":{"$bigint":"1000000000000000000"}}]}],"wholeHistory":true,"times":{}}}'),
	(2, 'delegates', 0, '{"start":12,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":["0xb7f8bc63bbcad18155201308c8f3540b07f84f5e"],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"supply":{"$bigint":"15000000000000000000"},"staked":true,"agrees":true,"spread":{"delegated":{"$bigint":"15000000000000000000"},"delegates":3,"majority":2,"median":{"$bigint":"5000000000000000000"},"bands":[{"from":1,"to":1,"power":{"$bigint":"5000000000000000000"}},{"from":2,"to":3,"power":{"$bigint":"10000000000000000000"}}]},"supplies":{"1797716401":{"$bigint":"15000000000000000000"},"1798184379":{"$bigint":"15000000000000000000"},"1798184380":{"$bigint":"15000000000000000000"}}}}'),
	(1, 'delegates', 0, '{"start":2,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512"],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"supply":{"$bigint":"9000000000000000000000"},"staked":false,"agrees":true,"spread":{"delegated":{"$bigint":"9000000000000000000000"},"delegates":4,"majority":2,"median":{"$bigint":"2500000000000000000000"},"bands":[{"from":1,"to":1,"power":{"$bigint":"3995000000000000000000"}},{"from":2,"to":4,"power":{"$bigint":"5005000000000000000000"}}]},"supplies":{"1797716396":{"$bigint":"9000000000000000000000"},"1797716397":{"$bigint":"9000000000000000000000"},"1797716398":{"$bigint":"9000000000000000000000"},"1797716399":{"$bigint":"9000000000000000000000"},"1797716400":{"$bigint":"9000000000000000000000"},"1797979207":{"$bigint":"9000000000000000000000"},"1798184378":{"$bigint":"9000000000000000000000"}}}}'),
	(3, 'treasury', 0, '{"start":24,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":[],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"native":{"$bigint":"0"},"tokens":[{"asset":{"address":"0xe7f1725e7734ce288f8367e1bb143e90bb3f0512","symbol":"SEED","standard":"erc20","decimals":18},"amount":{"$bigint":"0"},"items":[],"partial":false}],"vouched":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512"],"logged":{"count":0,"read":[]},"namedOnly":false,"series":[{"token":null,"points":[{"block":24,"time":1797712793,"amount":{"$bigint":"0"}},{"block":26,"time":1797712795,"amount":{"$bigint":"0"}},{"block":28,"time":1797712797,"amount":{"$bigint":"0"}},{"block":30,"time":1797712799,"amount":{"$bigint":"0"}},{"block":32,"time":1797712801,"amount":{"$bigint":"0"}},{"block":34,"time":1797716403,"amount":{"$bigint":"0"}},{"block":36,"time":1797716405,"amount":{"$bigint":"0"}},{"block":38,"time":1797716407,"amount":{"$bigint":"0"}},{"block":40,"time":1797975602,"amount":{"$bigint":"0"}},{"block":42,"time":1797975604,"amount":{"$bigint":"0"}},{"block":44,"time":1797975606,"amount":{"$bigint":"0"}},{"block":46,"time":1797979208,"amount":{"$bigint":"0"}},{"block":48,"time":1798180776,"amount":{"$bigint":"0"}},{"block":50,"time":1798180778,"amount":{"$bigint":"0"}},{"block":52,"time":1798180780,"amount":{"$bigint":"0"}},{"block":54,"time":1798184382,"amount":{"$bigint":"0"}},{"block":56,"time":1798184384,"amount":{"$bigint":"0"}},{"block":58,"time":1798187983,"amount":{"$bigint":"0"}}]}],"wholeHistory":true,"times":{}}}'),
	(3, 'delegates', 0, '{"start":2,"block":58,"hash":"0x82f0f0d604f897646711337088203ecdf0e49db3069c11cbd50d3d0dd11d266d","addresses":["0xe7f1725e7734ce288f8367e1bb143e90bb3f0512"],"unread":[]}', '{"asOf":{"block":58,"time":1798187983},"progress":1,"unreadTo":null,"figures":{"supply":{"$bigint":"9000000000000000000000"},"staked":false,"agrees":true,"spread":{"delegated":{"$bigint":"9000000000000000000000"},"delegates":4,"majority":2,"median":{"$bigint":"2500000000000000000000"},"bands":[{"from":1,"to":1,"power":{"$bigint":"3995000000000000000000"}},{"from":2,"to":4,"power":{"$bigint":"5005000000000000000000"}}]},"supplies":{"1798184393":{"$bigint":"9000000000000000000000"}}}}');

INSERT INTO public.settings VALUES
	('link_secret', '94696641dd8e9355ff8aedab83ee544414344041acf6be630f848e19c07ea2c4');

INSERT INTO public.spendings VALUES
	(1, '064c86ba9abe5b4b6ef2c5baec430421ab951524', '[{"token":null,"maybeNft":false,"amount":{"$bigint":"2500000000000000000"},"tokenId":null}]', '[{"to":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","amount":{"$bigint":"2500000000000000000"}}]', '[]'),
	(1, '721cc328cafebd9075f2522e9f91e9c490bdfd64', '[{"token":null,"maybeNft":false,"amount":{"$bigint":"100000000000000000"},"tokenId":null}]', '[{"to":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","amount":{"$bigint":"100000000000000000"}}]', '[]'),
	(1, '64a8263c93c008fb495cf7e0f237c87a5d2e45e7', '[{"token":null,"maybeNft":false,"amount":{"$bigint":"1200000000000000000"},"tokenId":null}]', '[{"to":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","amount":{"$bigint":"1200000000000000000"}}]', '[]'),
	(1, '1030d59f45b9284ddd817dd5d5a0f3e8f2411590', '[{"token":null,"maybeNft":false,"amount":{"$bigint":"400000000000000000"},"tokenId":null}]', '[{"to":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","amount":{"$bigint":"400000000000000000"}}]', '[]'),
	(2, '76017d835f3aba5f4d8ff81ed1dc449cd18c7346', '[{"token":null,"maybeNft":false,"amount":{"$bigint":"3000000000000000000"},"tokenId":null}]', '[{"to":"0x7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a","amount":{"$bigint":"3000000000000000000"}}]', '[]');

INSERT INTO public.subscribers VALUES
	('1048576000000000000', '1585940037504073735', 'none', 0),
	('1048576000000000000', '1585940037504073733', 'all', 0),
	('1048576000000000000', '1585940037504073734', 'all', 0);

INSERT INTO public.token_listings VALUES
	(1, '1048576000000000000', '0xe7f1725e7734ce288f8367e1bb143e90bb3f0512', 1, 1798187970742);

INSERT INTO public.transfers VALUES
	(1, 22, 0, 0, 1797712791, '0x9d2e5323cdd1e306515dfc723cf7c0c823d6cec053c3f189373ef8c5e4b0c54e', '0xe7f1725e7734ce288f8367e1bb143e90bb3f0512', NULL, '5000000000000000000', 'in', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8');

INSERT INTO public.vote_counts VALUES
	(1, 34, 0, 54, 0, 0, 2),
	(2, 39, 0, 56, 0, 0, 2);

INSERT INTO public.voter_counts VALUES
	(1, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 6, 54),
	(1, '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 1, 38),
	(2, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 1, 39),
	(2, '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 1, 56);

INSERT INTO public.votes VALUES
	(1, 34, 0, '0xa4af62bd55590d6e9af1e560b113423809f4c93ce94710cce22af9e8b0eef11a', '2', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', NULL, '', 1797716403),
	(1, 35, 0, '0x41a45eb75f83dc87f5ee78ad653b88ccd57f95582a2db98f6ddda136a172a33c', '4', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', NULL, '', 1797716404),
	(1, 36, 0, '0x83fa88a2254e3b865ce8a8e14d95bf4e3374fb20a58980914a2e3447fa36b119', '5', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', NULL, '', 1797716405),
	(1, 37, 0, '0xdc13f5db7e961bcbedce47839ff9a4ae5874337a1ee4d33ee4e25624c22fc4b9', '6', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', NULL, '', 1797716406),
	(1, 38, 0, '0x3625a962227a1a851dff6ae646039bf491f43ec105710b1a0559bc220bf65135', '3', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'against', '3000000000000000000000', NULL, 'That is more than we have.', 1797716407),
	(2, 39, 0, '0xb59fe0f14ecc9b7ad9a14f1082849a34f4ab7a413b6e2c537c9049b4a97a7479', '1', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '5000000000000000000', NULL, '', 1797716409),
	(1, 47, 0, '0xe97db3ff48eeee6939cc9ef50d252f4dfbe4dfc162ac6c587384bd51c5e0fae9', '7', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'for', '3995000000000000000000', NULL, 'It pays for itself.', 1797979209),
	(1, 54, 0, '0x6041655ac44516cd2c229ef1d504a5f6bfaed3beaf7160a91f15066348831889', '8', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', 'abstain', '3995000000000000000000', NULL, 'I cannot swim.', 1798184382),
	(2, 56, 0, '0x0de84bdb886054f74976904ce515fee3ec3edc888649957c4afd33c45f339e0a', '3', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', 'for', '5000000000000000000', NULL, '', 1798184384);

INSERT INTO public.wallets VALUES
	('1048576000000000000', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '1585940037504073732', 1798187970907),
	('1048576000000000000', '0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc', '1585940037504073733', 1798187970948),
	('1048576000000000000', '0x90f79bf6eb2c4f870365e785982e1f101e93b906', '1585940037504073734', 1798187970972),
	('1048576000000000000', '0x15d34aaf54267db7d7c367839aaf71a00a2c6a65', '1585940037504073735', 1798187971051),
	('1048576000008388608', '0x70997970c51812dc3a010c7d01b50e0d17dc79c8', '1585940038468763652', 1798187971118);

SELECT pg_catalog.setval('public.daos_id_seq', 4, true);

SELECT pg_catalog.setval('public.posts_id_seq', 141, true);

SELECT pg_catalog.setval('public.reasons_id_seq', 3, true);

SELECT pg_catalog.setval('public.relay_jobs_id_seq', 3, true);

ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT alarms_pkey PRIMARY KEY (proposal_key);

ALTER TABLE ONLY public.allowances
    ADD CONSTRAINT allowances_pkey PRIMARY KEY (chain_id);

ALTER TABLE ONLY public.auto_steps
    ADD CONSTRAINT auto_steps_pkey PRIMARY KEY (subject);

ALTER TABLE ONLY public.blocks
    ADD CONSTRAINT blocks_key PRIMARY KEY (chain_id, number);

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_pkey PRIMARY KEY (nonce);

ALTER TABLE ONLY public.cursors
    ADD CONSTRAINT cursors_pkey PRIMARY KEY (chain_id);

ALTER TABLE ONLY public.daos
    ADD CONSTRAINT daos_address UNIQUE (chain_id, address);

ALTER TABLE ONLY public.daos
    ADD CONSTRAINT daos_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.departures
    ADD CONSTRAINT departures_pkey PRIMARY KEY (guild_id);

ALTER TABLE ONLY public.direct_messages
    ADD CONSTRAINT direct_messages_key PRIMARY KEY (user_id, proposal_key, kind, guild_id, account);

ALTER TABLE ONLY public.drafts
    ADD CONSTRAINT drafts_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.follows
    ADD CONSTRAINT follows_key PRIMARY KEY (guild_id, dao_id);

ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.milestones
    ADD CONSTRAINT milestones_key PRIMARY KEY (dao_id, block_number, log_index);

ALTER TABLE ONLY public.posts
    ADD CONSTRAINT posts_once UNIQUE (proposal_key, guild_id, kind);

ALTER TABLE ONLY public.posts
    ADD CONSTRAINT posts_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.powers
    ADD CONSTRAINT powers_key PRIMARY KEY (address, dao_id);

ALTER TABLE ONLY public.proposal_counts
    ADD CONSTRAINT proposal_counts_key PRIMARY KEY (dao_id, proposal_id);

ALTER TABLE ONLY public.proposals
    ADD CONSTRAINT proposals_pkey PRIMARY KEY (key);

ALTER TABLE ONLY public.reasons
    ADD CONSTRAINT reasons_once UNIQUE (proposal_key, voter, transaction_hash, choice, weight);

ALTER TABLE ONLY public.reasons
    ADD CONSTRAINT reasons_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.relay_budgets
    ADD CONSTRAINT relay_budgets_pkey PRIMARY KEY (chain_id);

ALTER TABLE ONLY public.relay_jobs
    ADD CONSTRAINT relay_jobs_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.role_checks
    ADD CONSTRAINT role_checks_key PRIMARY KEY (guild_id, user_id);

ALTER TABLE ONLY public.role_grants
    ADD CONSTRAINT role_grants_key PRIMARY KEY (guild_id, user_id, role_id);

ALTER TABLE ONLY public.role_rules
    ADD CONSTRAINT role_rules_key PRIMARY KEY (guild_id, role_id);

ALTER TABLE ONLY public.scans
    ADD CONSTRAINT scans_key PRIMARY KEY (dao_id, subject);

ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.spendings
    ADD CONSTRAINT spendings_pkey PRIMARY KEY (proposal_key);

ALTER TABLE ONLY public.subscribers
    ADD CONSTRAINT subscribers_key PRIMARY KEY (guild_id, user_id);

ALTER TABLE ONLY public.token_listings
    ADD CONSTRAINT token_listings_key PRIMARY KEY (dao_id, guild_id, token);

ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT transfers_key PRIMARY KEY (dao_id, block_number, log_index, item);

ALTER TABLE ONLY public.vote_counts
    ADD CONSTRAINT vote_counts_pkey PRIMARY KEY (dao_id);

ALTER TABLE ONLY public.voter_counts
    ADD CONSTRAINT voter_counts_key PRIMARY KEY (dao_id, voter);

ALTER TABLE ONLY public.votes
    ADD CONSTRAINT votes_key PRIMARY KEY (dao_id, block_number, log_index);

ALTER TABLE ONLY public.wallets
    ADD CONSTRAINT wallets_key PRIMARY KEY (guild_id, address);

CREATE INDEX alarms_by_due ON public.alarms USING btree (chain_id, due_at);

CREATE INDEX challenges_by_link ON public.challenges USING btree (link_id);

CREATE INDEX direct_messages_by_turn ON public.direct_messages USING btree (kind, state, due_ms);

CREATE INDEX drafts_by_age ON public.drafts USING btree (updated_ms);

CREATE INDEX drafts_by_member ON public.drafts USING btree (user_id, guild_id);

CREATE INDEX follows_by_dao ON public.follows USING btree (dao_id);

CREATE INDEX links_by_age ON public.links USING btree (keep_until_ms);

CREATE INDEX milestones_by_proposal ON public.milestones USING btree (dao_id, proposal_id);

CREATE INDEX posts_by_guild ON public.posts USING btree (guild_id, dao_id);

CREATE INDEX posts_by_message ON public.posts USING btree (message_id);

CREATE INDEX posts_by_turn ON public.posts USING btree (lane, due_ms, id) WHERE (due_ms IS NOT NULL);

CREATE INDEX powers_by_block ON public.powers USING btree (dao_id, block_number);

CREATE INDEX powers_by_power ON public.powers USING btree (dao_id, power, address);

CREATE INDEX proposals_by_age ON public.proposals USING btree (dao_id, block_number, log_index);

CREATE INDEX proposals_by_boundary ON public.proposals USING btree (boundary_clock, boundary_at);

CREATE INDEX proposals_by_id ON public.proposals USING btree (dao_id, proposal_id);

CREATE INDEX proposals_by_proposer ON public.proposals USING btree (proposer);

CREATE INDEX proposals_by_stale ON public.proposals USING btree (stale);

CREATE INDEX proposals_by_standing ON public.proposals USING btree (dao_id, dropped, state);

CREATE INDEX reasons_by_named ON public.reasons USING btree (named_ms, id);

CREATE INDEX reasons_by_proposal ON public.reasons USING btree (proposal_key, id);

CREATE INDEX reasons_by_voter ON public.reasons USING btree (voter);

CREATE INDEX relay_jobs_by_charge ON public.relay_jobs USING btree (chain_id, charged_until_ms, share, cost_gwei);

CREATE INDEX relay_jobs_by_lane ON public.relay_jobs USING btree (lane, state);

CREATE INDEX relay_jobs_by_state ON public.relay_jobs USING btree (chain_id, state, block_number);

CREATE INDEX relay_jobs_by_subject ON public.relay_jobs USING btree (subject);

CREATE INDEX role_checks_by_turn ON public.role_checks USING btree (urgent, due_ms);

CREATE INDEX role_checks_by_user ON public.role_checks USING btree (user_id);

CREATE INDEX spendings_by_dao ON public.spendings USING btree (dao_id);

CREATE INDEX transfers_by_token ON public.transfers USING btree (dao_id, token, block_number, log_index);

CREATE INDEX voter_counts_by_block ON public.voter_counts USING btree (dao_id, last_block);

CREATE INDEX votes_by_proposal ON public.votes USING btree (dao_id, proposal_id, block_number, log_index);

CREATE INDEX votes_by_voter ON public.votes USING btree (voter, dao_id, proposal_id);

CREATE INDEX votes_with_reason ON public.votes USING btree (dao_id, proposal_id, voter) WHERE (reason <> ''::text);

CREATE INDEX wallets_by_member ON public.wallets USING btree (guild_id, user_id);

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_link_id_fkey FOREIGN KEY (link_id) REFERENCES public.links(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.direct_messages
    ADD CONSTRAINT direct_messages_follow FOREIGN KEY (guild_id, dao_id) REFERENCES public.follows(guild_id, dao_id) ON DELETE CASCADE;

ALTER TABLE ONLY public.role_rules
    ADD CONSTRAINT role_rules_follow FOREIGN KEY (guild_id, dao_id) REFERENCES public.follows(guild_id, dao_id) ON DELETE CASCADE;

