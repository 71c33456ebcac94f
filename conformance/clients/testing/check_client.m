function check_client(url, busyUrl, token)
% Run by clients.slow.test.ts, with a server whose small limits cut every batch, and one that is busy at first.
randn('seed', 1);
rayleigh = @(varargin) complex(randn(varargin{:}), randn(varargin{:})) / sqrt(2);
ask = @(varargin) beamcheck(url, varargin{:}, 'token', token);
warning('error', 'beamcheck:server');

% A batch of two axes, in many pieces, against a search here.
H = rayleigh(2, 4, 20, 30);
answer = ask('qegt', 'feedback', H, 'bits', 6);
book = ask('qegt', 'codebook', 'nt', 4, 'bits', 6);
assert(size(answer.precoder), [4, 1, 20, 30]);
assert(size(answer.gain), [20, 30]);
for k = 1:600
    [gain, best] = max(sum(abs(H(:, :, k) * squeeze(book.codewords)) .^ 2, 1));
    assert([answer.feedback.index(k), answer.gain(k)], [best - 1, gain], 1e-9);
    assert(answer.precoder(:, :, k), book.codewords(:, :, best), 1e-12);
end
assert(ask('qegt', 'feedback', H, 'bits', 6, 'unitPower', 'all').gain, answer.gain / mean(abs(H(:)) .^ 2), 1e-9);

% A row and a column are different channels, and a tiny one keeps its digits.
assert(ask('sdt', 'feedback', [1, 2i]).feedback.index, 1);
assert(ask('sdt', 'feedback', [1; 2i]).nr, 2);
assert(ask('sdt', 'verify', 'request', struct('channel', 1e-30 * [1, 3]), 'response', struct('feedback', struct('index', 0))).verdict, 'fail');
assert(ask('codebook', 'feedback', [1, 1i], 'codewords', cat(3, [1; 1i], [1; -1i])).feedback.index, 1);
assert(ask('sdt', 'precoder', struct('index', 1), 'nt', 3).precoder, [0; 1; 0]);
assert(ask('sdt', 'precoder', struct('index', [1, 0, 1]), 'nt', 2).precoder, cat(3, [0; 1], [1; 0], [0; 1]));
verdict = ask('sdt', 'verify', 'request', struct('channel', cat(3, [1, 2i], [3, 1i], [1, 2i])), ...
    'response', struct('feedback', struct('index', [1, 1, 1])));
assert({verdict.kind, verdict.position}, {'suboptimal', 2});

% One subcarrier, which MATLAB's sizes cannot show, and so an empty list of rotations.
H = rayleigh(2, 4, 1, 2);
answer = ask('ofdm-interpolation', 'feedback', H, 'bits', 3, 'snrDb', 5);
assert(ask('ofdm-interpolation', 'precoder', answer, 'bits', 3).precoder, answer.precoder, 1e-12);
assert(ask('ofdm-interpolation', 'verify', 'request', struct('channel', H, 'bits', 3, 'snrDb', 5), 'response', answer).verdict, 'pass');

% Weak channels first, so that the pieces differ in rank. Each report gives its precoder back.
for scheme = {'nr-type1', 'nr-type2', 'nr-etype2'}
    H = rayleigh(4, 8, 5, 12) .* reshape(repelem([0.15, 3], 6), 1, 1, 1, []);
    answer = ask(scheme{1}, 'feedback', H, 'snrDb', 5, 'subcarriers', 5);
    assert(answer.feedback.streams(1) == 1 && answer.feedback.streams(end) > 1);
    assert(answer.gain(3, 12), norm(H(:, :, 3, 12) * answer.precoder(:, :, 3, 12), 'fro') ^ 2, 1e-9);
    assert(ask(scheme{1}, 'precoder', answer, 'nt', 8, 'subcarriers', 5).precoder, answer.precoder, 1e-12);
    request = struct('channel', H, 'snrDb', 5, 'subcarriers', 5);
    assert(ask(scheme{1}, 'verify', 'request', request, 'response', answer).verdict, 'pass');
end

H = rayleigh(1, 4, 400);
results = ask({'sdt', struct('scheme', 'qegt', 'bits', 4)}, 'compare', H);
assert(results(1).lossDb, squeeze(10 * log10(sum(abs(H) .^ 2) ./ max(abs(H) .^ 2))), 1e-9);
assert(results(1).gain, squeeze(max(abs(H) .^ 2)), 1e-9);
H(1, 3, 390) = NaN;
expectError(@() ask('sdt', 'feedback', H), 'H(1, 3, 390)');
sets = ask('full-rate', 'constellation', 'nt', 2);
assert(ask('full-rate', 'verify', 'operation', 'constellation', 'request', struct('nt', 2), 'response', sets).verdict, 'pass');
curve = ask('mrt', 'simulate', 'nt', 1, 'modulation', 'bpsk', 'snrDb', [10, 20], 'count', 10);
assert(curve.points(1).ser, (1 - sqrt(10 / 11)) / 2, 1e-7);

expectError(@() ask('qegt', 'feedback', rayleigh(2, 4), 'bits', 1), 'Too few bits');
expectError(@() ask('qget', 'feedback', rayleigh(2, 4)), 'qegt');
expectError(@() beamcheck(url, 'sdt', 'feedback', [1, 2i]), 'token');
expectError(@() ask('nr-uplink', 'feedback', 1e-7 * rayleigh(2, 4), 'snrDb', 10), 'mean power');
assert(beamcheck(busyUrl, 'any', 'thing').answered);
end

function expectError(call, words)
message = '';
try
    call();
catch failure
    message = failure.message;
end
assert(~isempty(strfind(message, words)), 'Expected "%s", not "%s".', words, message);
end
