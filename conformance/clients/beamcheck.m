function answer = beamcheck(url, varargin)
% BEAMCHECK  beamcheck from MATLAB or Octave. It sends its requests with curl.
%
%   answer = beamcheck(url, 'qegt', 'feedback', H, 'bits', 6)
%       H is Nr x Nt x batch, of any size. For the ofdm schemes, or if you give 'subcarriers' or 'subbandSize',
%       it is Nr x Nt x subcarrier x batch. answer.precoder is then Nt x Ns x batch, and answer.gain and
%       answer.feedback.index have one entry a channel. Indices count from 0.
%   sent = beamcheck(url, 'qegt', 'precoder', answer, 'bits', 6)
%       The precoder of each report in an answer. You may also give a struct such as struct('index', [5 7]), with 'nt'.
%   beamcheck(url, 'qegt', 'verify', 'request', struct('channel', H, 'bits', 6), 'response', answer)
%       The verdict on an answer. For a batch it is that of the first failure, or else of the largest loss, and
%       position counts from 1 to that channel.
%   beamcheck(url, 'qegt', 'codebook', 'nt', 4, 'bits', 6)
%       Any other operation takes its fields as names and values, and an array's pages come last.
%       So codewords are Nt x Ns x index. In a plain matrix of codewords, each row is one.
%       MATLAB drops a last axis of 1, so put a codebook of one codeword in a cell: {W}.
%   results = beamcheck(url, {'sdt', struct('scheme', 'qegt', 'bits', 4)}, 'compare', H)
%       The feedbackBits, gain, lossDb and sgcs of each scheme.
%   beamcheck(..., 'token', token)
%       For a server that wants its token.
%
%   beamcheck('implement', {'sdt', @receiver}, 'name', 'mine')
%       Answers `beamcheck run --exec`. receiver(H, parameters) returns a struct of the answer's fields. For other
%       operations give a struct of functions, such as struct('feedback', @receiver, 'precoder', @transmitter);
%       those get the request as one struct. Further names and values are capabilities.

if nargin > 1 && strcmp(url, 'implement')
    implement(varargin{1}, namedValues(varargin(2:end)));
    return
end
if nargin < 3 || ~isText(varargin{2})
    error('beamcheck:usage', 'Give a server, a scheme and an operation: beamcheck(url, ''sdt'', ''feedback'', H).');
end
[scheme, operation] = varargin{1:2};
hasSubject = numel(varargin) > 2 && ~isText(varargin{3});
fields = namedValues(varargin(3 + hasSubject:end));
server = struct('url', regexprep(char(url), '/+$', ''), 'token', '');
if isfield(fields, 'token')
    server.token = char(fields.token);
    fields = rmfield(fields, 'token');
end
if ~hasSubject && strcmp(operation, 'verify')
    answer = verify(server, char(scheme), fields);
elseif ~hasSubject
    answer = call(server, [char(scheme) '/' char(operation)], fields);
elseif strcmp(operation, 'feedback')
    answer = feedback(server, char(scheme), varargin{3}, fields);
elseif strcmp(operation, 'precoder')
    answer = precoder(server, char(scheme), varargin{3}, fields);
elseif strcmp(operation, 'compare')
    answer = compare(server, scheme, varargin{3}, fields);
else
    error('beamcheck:usage', 'Give the fields of %s as names and values.', operation);
end
end

%% Operations

function answer = call(server, path, fields)
answer = fromJson(native2unicode(send(server, path, toJson(fields)), 'UTF-8'));
answer = showWarnings(answer);
end

function answer = feedback(server, scheme, H, fields)
description = describe(server, scheme);
if ~isfield(fields, 'fields') && isfield(description, 'resultFields'), fields.fields = description.resultFields; end
fields.format = 'npz';
[bodies, counts, batchShape] = inPieces(server, [scheme '/feedback'], H, isWideband(description, fields), fields);
pieces = cellfun(@readNpz, bodies, 'UniformOutput', false);
answer = struct('batchShape', batchShape);
names = cellfun(@fieldnames, pieces, 'UniformOutput', false);
names = setdiff(vertcat(names{:}), {'formatVersion'});
for name = names(:)'
    isPresent = cellfun(@(piece) isfield(piece, name{1}), pieces);
    parts = cell(size(pieces));
    parts(isPresent) = cellfun(@(piece) piece.(name{1}), pieces(isPresent), 'UniformOutput', false);
    label = parts{find(isPresent, 1)};
    if strcmp(name{1}, 'warnings')
        value = vertcat(parts{:});
    elseif ~isstruct(label)
        value = label;
    else
        value = joined(parts, counts, batchShape);
    end
    if strncmp(name{1}, 'feedback_', 9)
        answer.feedback.(name{1}(10:end)) = value;
    else
        answer.(name{1}) = value;
    end
end
if isfield(answer, 'feedback') && isfield(description.feedback, 'required')
    for name = asCells(description.feedback.required)'  % An archive leaves out a list that is always empty.
        if ~isfield(answer.feedback, name{1}), answer.feedback.(name{1}) = []; end
    end
end
answer = showWarnings(answer);
end

function answer = precoder(server, scheme, reports, fields)
if ~isstruct(reports) || ~isscalar(reports)
    error('beamcheck:usage', 'Give the reports as one struct, such as struct(''index'', [5 7]).');
end
if ~isfield(reports, 'feedback'), reports = struct('feedback', reports); end
for name = {'nt', 'nr', 'subcarriers'}
    if isfield(reports, name{1}) && ~isfield(fields, name{1}), fields.(name{1}) = reports.(name{1}); end
end
if ~isfield(reports, 'batchShape'), reports.batchShape = batchShapeOf(describe(server, scheme), reports.feedback); end
count = prod(reports.batchShape);
parts = cell(1, count);
known = containers.Map();
for k = 1:count
    fields.feedback = oneOf(reports.feedback, k, count);
    key = toJson(fields.feedback);
    if ~isKey(known, key), known(key) = call(server, [scheme '/precoder'], fields); end
    answer = known(key);
    F = answer.precoder;
    parts{k} = struct('own', size(F, 1:2 + isfield(answer, 'subcarriers')), 'data', F, 'isComplex', true);
end
answer.precoder = joined(parts, ones(1, count), reports.batchShape);
end

function worst = verify(server, scheme, fields)
if ~all(isfield(fields, {'request', 'response'})) || ~isfield(fields.request, 'channel') || ...
        ~isnumeric(fields.request.channel) || isfield(fields.response, 'results') || isfield(fields.request, 'axes')
    worst = call(server, [scheme '/verify'], fields);
    return
end
wide = isWideband(describe(server, scheme), fields.request);
[H, own] = asColumns(fields.request.channel, wide);
response = fields.response;
if isfield(response, 'batchShape'), response = rmfield(response, 'batchShape'); end
lossOf = @(verdict) min([verdict.lossDb, Inf]);
for k = 1:size(H, 2)
    fields.request.channel = reshape(H(:, k), own);
    fields.response = oneOf(response, k, size(H, 2));
    if wide, [fields.request, fields.response] = deal(withPages(fields.request), withPages(fields.response)); end
    verdict = call(server, [scheme '/verify'], fields);
    verdict.position = k;
    hasFailed = ~strcmp(verdict.verdict, 'pass');
    if k == 1 || hasFailed || lossOf(verdict) > lossOf(worst), worst = verdict; end
    if hasFailed, return; end
end
end

function results = compare(server, schemes, H, fields)
schemes = asCells(schemes);
for k = find(cellfun(@isText, schemes))', schemes{k} = struct('scheme', char(schemes{k})); end
wide = isWideband(struct(), fields);
for k = 1:numel(schemes), wide = wide || isWideband(describe(server, schemes{k}.scheme), schemes{k}); end
fields.schemes = schemes;
[bodies, ~, batchShape] = inPieces(server, 'compare', H, wide, fields);
documents = cellfun(@(body) jsondecode(native2unicode(body, 'UTF-8')), bodies, 'UniformOutput', false);
[rows, doubts] = deal({});
for k = 1:numel(documents)
    if isfield(documents{k}, 'warnings'), doubts = [doubts; documents{k}.warnings]; end %#ok<AGROW>
    rows = [rows; cellfun(@(channel) asCells(channel.results), asCells(documents{k}.results), 'UniformOutput', false)]; %#ok<AGROW>
end
showWarnings(struct('warnings', {doubts}));
results = struct('scheme', cellfun(@(entry) entry.scheme, schemes(:), 'UniformOutput', false));
for s = 1:numel(schemes)
    for name = {'feedbackBits', 'lossDb', 'sgcs'}
        values = cellfun(@(row) [row{s}.(name{1}), NaN(1, isempty(row{s}.(name{1})))], rows);
        results(s).(name{1}) = reshape(values, [batchShape, 1]);
    end
    gains = cellfun(@(row) row{s}.gain, rows, 'UniformOutput', false);
    results(s).gain = reshape([gains{:}], [repmat(size(H, 3), 1, wide), batchShape, 1]);
end
end

function value = document(server, path)
% Fetched once for each server.
persistent fetched
if ~isa(fetched, 'containers.Map'), fetched = containers.Map(); end
key = [server.url '/' path];
if ~isKey(fetched, key), fetched(key) = jsondecode(native2unicode(send(server, path), 'UTF-8')); end
value = fetched(key);
end

function description = describe(server, scheme)
% Empty for an unknown scheme, which the server will refuse with the nearest name.
listing = document(server, 'schemes');
description = struct();
for each = asCells(listing.schemes)'
    if strcmp(each{1}.id, scheme), description = each{1}; end
end
end

function shape = batchShapeOf(description, reports)
% An array in a field that holds one number a report makes a batch.
shape = 1;
if ~isfield(description, 'feedback'), return; end
known = description.feedback.properties;
for name = reshape(intersect(fieldnames(reports), fieldnames(known)), 1, [])
    [value, field] = deal(reports.(name{1}), known.(name{1}));
    if numel(value) < 2 || ~isfield(field, 'type') || ~isequal(field.type, 'integer'), continue; end
    shape = size(value);
    if isvector(value), shape = numel(value); end
end
end

function wide = isWideband(description, fields)
if any(isfield(fields, {'axes', 'layout'})) || (isfield(fields, 'complex') && ~strcmp(fields.complex, 'none'))
    error('beamcheck:usage', 'H must be complex and Nr x Nt x batch. Make it so, and leave out axes, layout and complex.');
end
wide = any(isfield(fields, {'subcarriers', 'subbandSize'})) || ...
    (isfield(description, 'wideband') && strcmp(description.wideband, 'always'));
end

function [bodies, counts, batchShape] = inPieces(server, path, H, wide, fields)
% Posts as many channels at a time as the limits allow, and half as many after each 413.
[H, own, batchShape] = asColumns(H, wide);
if isfield(fields, 'unitPower') && strcmp(fields.unitPower, 'all')  % The server would scale each piece by itself.
    H = H / max(realmin, sqrt(mean(abs(H(:)) .^ 2)));
    fields = rmfield(fields, 'unitPower');
end
fields.axes = ['rx,tx,' repmat('subcarrier,', 1, wide) 'batch'];
parts = cellfun(@(name) toJson(fields.(name), name), fieldnames(fields), 'UniformOutput', false);
capabilities = document(server, 'capabilities');
room = capabilities.limits.bodyBytes - 4096 - sum(cellfun(@numel, parts));
step = max(1, floor(min(capabilities.limits.elements, room / 16) / prod(own)));
[bodies, counts] = deal({}, []);
while sum(counts) < size(H, 2)
    piece = H(:, sum(counts) + 1:min(sum(counts) + step, end));
    form = cell2struct([parts; {npyBytes(piece, [own, size(piece, 2)])}], [fieldnames(fields); {'channel'}]);
    [body, isTooLarge] = send(server, path, form, size(piece, 2) > 1);
    if isTooLarge
        step = ceil(size(piece, 2) / 2);
    else
        bodies{end + 1} = body; %#ok<AGROW>
        counts(end + 1) = size(piece, 2); %#ok<AGROW>
    end
end
end

%% An implementation for beamcheck run

function implement(schemes, capabilities)
if isstruct(schemes), schemes = [strrep(fieldnames(schemes), '_', '-'), struct2cell(schemes)]'; end
if size(schemes, 2) == 2 && size(schemes, 1) > 1 && iscellstr(schemes(:, 1)), schemes = schemes'; end
[ids, functions] = deal(schemes(1:2:end), schemes(2:2:end));
only = containers.Map();
if isfield(capabilities, 'only')
    for name = fieldnames(capabilities.only)', only(strrep(name{1}, '_', '-')) = capabilities.only.(name{1}); end
end
for k = 1:numel(ids)
    if ~isstruct(functions{k}), functions{k} = struct('feedback', functions{k}); end
    limits = struct();
    if isKey(only, ids{k}), limits = only(ids{k}); end
    [limits.operation] = deal(fieldnames(functions{k}));
    only(ids{k}) = limits;
end
capabilities.schemes = ids;
capabilities.only = only;
nextLine = lineReader();
line = nextLine();
while ~isempty(line)
    message = fromJson(line);
    reply = struct('id', message.id);
    try
        if strcmp(message.operation, 'capabilities')
            reply.response = capabilities;
        else
            respond = functions{strcmp(ids, message.scheme)}.(message.operation);
            given = {message.request};
            if strcmp(message.operation, 'feedback')
                given = {message.request.channel, rmfield(message.request, 'channel')};
            end
            reply.response = respond(given{:});
            if isfield(message.request, 'subcarriers') || ~isempty(strfind(line, '"channel":{"re":[[['))
                reply.response = withPages(reply.response);
            end
        end
        text = toJson(reply);
    catch failure  % One bad case must not end the run.
        place = sprintf(' (%s, line %d)', failure.stack(1).name, failure.stack(1).line);
        text = toJson(struct('id', message.id, 'error', [failure.message, place]));
    end
    fprintf('%s\n', text);
    if isOctave(), fflush(stdout); end
    line = nextLine();
end
end

function nextLine = lineReader()
% Gives '' at the end of the input.
if isOctave()
    % fgetl would wait for the first character of the next line.
    nextLine = @() fscanf(stdin, ' %[^\n]', 1);
else
    reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in, 'UTF-8'));
    nextLine = @() char(reader.readLine());
end
end

%% HTTP

function [body, isTooLarge] = send(server, path, content, mayBeCut)
% content is JSON text, or a struct of the parts of a form. It all goes in files, so no shell ever sees it.
folder = tempname();
mkdir(folder);
cleanUp = onCleanup(@() removeFolder(folder));
inFolder = @(name) strrep(fullfile(folder, name), '\', '/');
options = {'url', [server.url '/v1/' path]; 'user-agent', 'beamcheck.m'; 'max-time', '300'; 'header', 'Expect:'
    'output', inFolder('body'); 'dump-header', inFolder('head')};
if ~isempty(regexp(server.url, '^(\w+://)?(localhost|127\.0\.0\.1|\[::1\])([:/]|$)', 'once')), options(end + 1, :) = {'noproxy', '*'}; end
if ~isempty(server.token), options(end + 1, :) = {'header', ['Authorization: Bearer ' server.token]}; end
if nargin > 2 && isstruct(content)
    for name = fieldnames(content)'
        writeBytes(inFolder(['part-' name{1}]), content.(name{1}));
        options(end + 1, :) = {'form', [name{1} '=<"' inFolder(['part-' name{1}]) '"']}; %#ok<AGROW>
    end
elseif nargin > 2
    writeBytes(inFolder('request'), content);
    options(end + 1:end + 2, :) = {'data-binary', ['@' inFolder('request')]; 'header', 'Content-Type: application/json'};
end
options(:, 2) = cellfun(@(value) ['"' regexprep(value, {'(["\\])', '[\r\n]'}, {'\\$1', ''}) '"'], options(:, 2), 'UniformOutput', false);
options = options';
writeBytes(inFolder('options'), sprintf('%s = %s\n', options{:}));
% MATLAB's own libraries would hide those that the system's curl needs.
command = [repmat('LD_LIBRARY_PATH= ', 1, isunix() && ~isOctave()) 'curl -sSg -K "' inFolder('options') '" 2>&1'];
for retries = 8:-1:0
    [failure, output] = system(command);
    if failure, error('beamcheck:noAnswer', 'No answer from %s: %s', server.url, strtrim(output)); end
    head = char(readBytes(inFolder('head')));
    statuses = regexp(head, '^HTTP/\S+ (\d+)', 'tokens', 'lineanchors');
    status = str2double(statuses{end}{1});
    wait = regexpi(head, '^retry-after: *([^\r\n]+)', 'tokens', 'once', 'lineanchors');
    if retries == 0 || ~(status == 408 || status == 429 || (status == 503 && ~isempty(wait))), break; end
    pause(secondsUntil(wait, head));
end
body = readBytes(inFolder('body'));
isTooLarge = status == 413 && nargin > 3 && mayBeCut;
if status == 200 || isTooLarge, return; end
try
    problem = jsondecode(native2unicode(body, 'UTF-8'));
    detail = problem.detail;
catch
    detail = sprintf('HTTP %d: %s', status, char(body(1:min(end, 200))));
end
error('beamcheck:refused', '%s', detail);
end

function wait = secondsUntil(retryAfter, head)
% Retry-After is a number of seconds, or a date on the server's clock.
wait = str2double(char(retryAfter));
dates = regexp([char(retryAfter), char(regexpi(head, '^date: *([^\r\n]+)', 'tokens', 'once', 'lineanchors'))], ...
    '\d\d \w{3} \d{4} \d\d:\d\d:\d\d', 'match');
if isnan(wait) && numel(dates) == 2, wait = -86400 * diff(datenum(dates, 'dd mmm yyyy HH:MM:SS')); end
if isnan(wait), wait = 1; end
wait = min(max(wait, 0), 60);
end

function answer = showWarnings(answer)
% Pieces of one batch give the same warning with other numbers, and one of those is enough.
if ~isfield(answer, 'warnings'), return; end
texts = cellstr(answer.warnings(:));
[~, kept] = unique(regexprep(texts, '[\d.,-]+', ''));
for text = texts(sort(kept))', warning('beamcheck:server', '%s', text{1}); end
answer = rmfield(answer, 'warnings');
end

%% Arrays

function [columns, own, batchShape] = asColumns(H, wide)
% A column for each channel, and the size of one.
if isempty(H) || ~isnumeric(H), error('beamcheck:usage', 'H must be an array of numbers, Nr x Nt x batch.'); end
if ~all(isfinite(H(:)))  % The server would count from the start of a piece.
    [at{1:ndims(H)}] = ind2sub(size(H), find(~isfinite(H), 1));
    error('beamcheck:usage', 'H(%s) is not finite. Remove or replace such values.', regexprep(num2str([at{:}]), ' +', ', '));
end
own = size(H, 1:2 + wide);
batchShape = size(H, 3 + wide:max(ndims(H), 3 + wide));
columns = reshape(double(full(H)), prod(own), []);
end

function whole = joined(parts, counts, batchShape)
% Joins pieces of so many results each. A piece may be narrower than the others, or empty.
present = [parts{:}];
own = max(vertcat(present.own), [], 1);
padding = NaN;
if present(1).isComplex, padding = 0; end
whole = repmat(padding, [own, sum(counts), 1]);
for k = find(~cellfun(@isempty, parts))
    ranges = [arrayfun(@(n) 1:n, parts{k}.own, 'UniformOutput', false), {sum(counts(1:k - 1)) + (1:counts(k))}];
    whole(ranges{:}) = parts{k}.data;
end
whole = reshape(whole, [own, batchShape, 1]);
end

function one = oneOf(batch, k, count)
% The fields of channel k, without their padding. A single number holds for every channel.
one = batch;
if count == 1, return; end
for name = fieldnames(batch)'
    value = batch.(name{1});
    if isstruct(value)
        one.(name{1}) = oneOf(value, k, count);
    elseif numel(value) > 1 && ~isText(value)
        if mod(numel(value), count)
            error('beamcheck:usage', '%s has %d entries, which does not fit a batch of %d.', name{1}, numel(value), count);
        end
        one.(name{1}) = entryOf(value, k, count);
        if isempty(one.(name{1})), one = rmfield(one, name{1}); end
    end
end
if all(isfield(one, {'feedback', 'precoder'})) && isfield(one.feedback, 'streams')
    spare = one.feedback.streams + 1:size(one.precoder, 2);
    if nnz(one.precoder(:, spare, :)) == 0, one.precoder(:, spare, :) = []; end
end
end

function value = entryOf(batch, k, count)
% Entry k of an array whose last axes hold count entries, without its padding.
lengths = size(batch);
own = lengths(1:find(cumprod([1, lengths]) >= numel(batch) / count, 1) - 1);
batch = reshape(batch, [], count);
value = reshape(batch(:, k), [own, 1, 1]);
[kept{1:ndims(value)}] = ind2sub(size(value), find(~isnan(value)));
kept = cellfun(@(subscripts) 1:max([0; subscripts(:)]), kept, 'UniformOutput', false);
value = value(kept{:});
end

function bytes = npyBytes(values, shape)
header = sprintf('{''descr'': ''<c16'', ''fortran_order'': True, ''shape'': (%s), }', sprintf('%d, ', shape));
header = [header, blanks(mod(-numel(header) - 11, 64)), newline];
pairs = [real(values(:)), imag(values(:))]';
bytes = [uint8(147), uint8('NUMPY'), 1, 0, typecast(uint16(numel(header)), 'uint8'), uint8(header), typecast(pairs(:)', 'uint8')];
end

function arrays = readNpz(bytes)
% The server's archives are not compressed. Their directory, at the end, says where each member is.
number = @(at, count) double(bytes(at + (1:count))) * 256 .^ (0:count - 1)';
entry = number(numel(bytes) - 6, 4);
arrays = struct();
for k = 1:number(numel(bytes) - 12, 2)
    name = char(bytes(entry + 46 + (1:number(entry + 28, 2))));
    header = number(entry + 42, 4);
    start = header + 30 + number(header + 26, 2) + number(header + 28, 2);
    arrays.(name(1:end - 4)) = readNpy(bytes(start + (1:number(entry + 24, 4))));
    entry = entry + 46 + numel(name) + number(entry + 30, 2) + number(entry + 32, 2);
end
end

function value = readNpy(bytes)
% A label gives its value. A batch gives its data in MATLAB's order, and the size of one result.
start = 10 + double(typecast(bytes(9:10), 'uint16'));
header = regexp(char(bytes(11:start)), '''[<|](?<kind>\w)(?<width>\d+)''.*\((?<shape>[^)]*)\)', 'names');
shape = str2double(regexp(header.shape, '\d+', 'match'));
if header.kind == 'U'
    units = reshape(bytes(start + 1:end), 4 * str2double(header.width), []);
    value = cellfun(@(text) deblank(native2unicode(text', 'UTF-32LE')), num2cell(units, 1)', 'UniformOutput', false);
    if isempty(shape), value = value{1}; end
    return
end
types = struct('c', 'double', 'f', 'double', 'i', 'int32');
value = double(typecast(bytes(start + 1:end), types.(header.kind)));
if header.kind == 'c', value = complex(value(1:2:end), value(2:2:end)); end
if isempty(shape), return; end
order = 1:numel(shape) + 1;
if numel(shape) > 2, order(1:2) = [2, 1]; end
lengths = [flip(shape), 1];
data = permute(reshape(value, lengths), order);
value = struct('own', lengths(order(1:end - 2)), 'data', data, 'isComplex', header.kind == 'c');
end

%% JSON

function value = fromJson(text)
% jsondecode drops a last axis of 1, so arrays with pages are marked first.
value = decoded(jsondecode(regexprep(text, '"re": *\[\[\[', '"hasPages":true,"re":[[[')));
end

function value = decoded(value)
if iscell(value)
    value = cellfun(@decoded, value, 'UniformOutput', false);
elseif isstruct(value) && isscalar(value) && all(isfield(value, {'re', 'im'}))
    hasPages = isfield(value, 'hasPages');
    value = complex(value.re, value.im);
    if hasPages, value = permute(value, [2, 3, 1]); end
elseif isstruct(value)
    for k = 1:numel(value)
        for name = fieldnames(value)', value(k).(name{1}) = decoded(value(k).(name{1})); end
    end
elseif isnumeric(value) && ndims(value) == 3
    value = permute(value, [2, 3, 1]);
end
end

function fields = withPages(fields)
% MATLAB cannot tell a single subcarrier from none. In a cell, a matrix is written as one page.
for name = {'channel', 'precoder'}
    if isfield(fields, name{1}) && isnumeric(fields.(name{1})) && ismatrix(fields.(name{1})), fields.(name{1}) = {fields.(name{1})}; end
end
end

function text = toJson(value, name)
% jsonencode would lose digits, the orientation of a vector, and complex numbers.
isMatrix = nargin > 1 && any(strcmp(name, {'channel', 'precoder', 'codewords', 'weights', 'received', 'transmitted'}));
if isMatrix && strcmp(name, 'codewords') && isscalar(value), isMatrix = false; end  % Their number, in a constellation.
if isText(value) || (islogical(value) && isscalar(value))
    text = jsonencode(value);
elseif isa(value, 'containers.Map')
    text = objectText(keys(value), values(value));
elseif isstruct(value) && isscalar(value)
    text = objectText(fieldnames(value), struct2cell(value));
elseif isMatrix && iscell(value) && isscalar(value)
    text = ['{"re":[' numbersText(real(value{1}), true) '],"im":[' numbersText(imag(value{1}), true) ']}'];
elseif ~isnumeric(value) && ~islogical(value)
    text = ['[' strjoin(cellfun(@toJson, asCells(value)', 'UniformOutput', false), ',') ']'];
elseif isMatrix || ~isreal(value)
    text = ['{"re":' numbersText(real(value), isMatrix) ',"im":' numbersText(imag(value), isMatrix) '}'];
else
    text = numbersText(value, false);
end
end

function text = objectText(names, items)
members = cellfun(@(name, item) [jsonencode(name) ':' toJson(item, name)], names(:)', items(:)', 'UniformOutput', false);
text = ['{' strjoin(members, ',') '}'];
end

function text = numbersText(A, isMatrix)
listOf = @(item, count) ['[' strjoin(repmat({item}, 1, count), ',') ']'];
A = double(full(A));
if isempty(A)
    text = '[]';
elseif isscalar(A) && ~isMatrix
    text = sprintf('%.17g', A);
elseif isvector(A) && ~isMatrix
    text = sprintf(listOf('%.17g', numel(A)), A);
else
    text = sprintf([listOf(listOf('%.17g', size(A, 2)), size(A, 1)) ','], permute(A(:, :, :), [2, 1, 3]));
    text = text(1:end - 1);
    if ndims(A) > 2, text = ['[' text ']']; end
end
end

%% Small things

function fields = namedValues(pairs)
if mod(numel(pairs), 2) || ~all(cellfun(@isText, pairs(1:2:end)))
    error('beamcheck:usage', 'Give the parameters as names and values, such as ''bits'', 6.');
end
fields = struct();
for k = 1:2:numel(pairs), fields.(char(pairs{k})) = pairs{k + 1}; end
end

function list = asCells(list)
% jsondecode gives a struct array where the items have the same fields, and cells where they do not.
if ~iscell(list), list = num2cell(list); end
list = list(:);
end

function yes = isText(value)
yes = ischar(value) || isa(value, 'string');
end

function yes = isOctave()
yes = exist('OCTAVE_VERSION', 'builtin') > 0;
end

function writeBytes(path, content)
if ischar(content), content = unicode2native(content, 'UTF-8'); end
file = fopen(path, 'w');
fwrite(file, content);
fclose(file);
end

function bytes = readBytes(path)
bytes = uint8([]);
file = fopen(path, 'r');
if file < 0, return; end
bytes = fread(file, Inf, '*uint8')';
fclose(file);
end

function removeFolder(folder)
for entry = dir(folder)'
    if ~entry.isdir, delete(fullfile(folder, entry.name)); end
end
rmdir(folder);
end
