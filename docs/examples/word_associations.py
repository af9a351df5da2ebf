"""List a word's associations by community, found by arc label propagation.

Usage: python word_associations.py DIR WORD

DIR holds usf-word-association.edges.tsv.gz (source, target, weight) and
usf-word-association.nodes.tsv.gz (id, name): the free association norms of Nelson, McEvoy and
Schreiber, in which an arc leads from a cue to a response.
"""

import difflib
import sys
from collections import defaultdict

from tables import read_table

import nx_edgecomm as ec

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, word = sys.argv[1], sys.argv[2].strip().upper()
names = dict(read_table(folder, "usf-word-association.nodes.tsv.gz", id=int, name=str.upper))
rows = read_table(folder, "usf-word-association.edges.tsv.gz", source=int, target=int, weight=float)
rows.sort(key=lambda row: -row[2])  # the commonest responses first
cues, responses = ([names.get(row[end], str(row[end])) for row in rows] for end in (0, 1))
if word not in cues and word not in responses:
    similar = difflib.get_close_matches(word, names.values())
    sys.exit(f"{word} is not among the words" + (f"; try {', '.join(similar)}" if similar else ""))

# Unweighted, as in the paper of Boldi and Rosa.
found = ec.arc_label_propagation_communities(ec.from_edges(cues, responses, directed=True), seed=0)
print(f"{len(found):,} communities of {len(rows):,} associations\n")

associations = defaultdict(list)
for (cue, response, *_), label in found.to_dict().items():
    if word in (cue, response):
        associations[label].append(f"->{response}" if cue == word else f"<-{cue}")
print(f"{word} by community (-> a response to it, <- a cue for it):")
for label, words in sorted(associations.items(), key=lambda item: -len(item[1])):
    print(f"  {label:5}: {'  '.join(words)}")
