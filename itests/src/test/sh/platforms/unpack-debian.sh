#!/usr/bin/env bash
# Unpacks Debian packages into FOLDER, unless it is there. It has an apt state of its own, so this
# machine gets no package and no architecture.
# Usage: unpack-debian.sh FOLDER RELEASE ARCHITECTURE PACKAGE...
set -euo pipefail
folder=$1
release=$2
architecture=$3
shift 3
if [ -d "$folder" ]; then exit; fi

echo "Downloading $1 for $architecture"
state=$folder.download
rm -rf "$state"
mkdir -p "$state"/{lists/partial,cache,root}
cd "$state"
touch status
# shellcheck disable=SC2016 # apt's own placeholder
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
  "${mirror:?apt knows no Debian mirror; run apt-get update} $release main" >sources.list
cat >apt.conf <<END
#clear APT::Architectures;
#clear APT::Update;
APT::Architecture "$architecture";
APT::Architectures { "$architecture"; };
APT::Sandbox::User "root";
Acquire::Languages "none";
Dir::Cache "$state/cache";
Dir::Etc::SourceList "$state/sources.list";
Dir::Etc::SourceParts "-";
Dir::State::Lists "$state/lists";
Dir::State::status "$state/status";
END
apt-get -qq -c apt.conf --error-on=any update
apt-get -qq -c apt.conf download "$@"
for package in *.deb; do dpkg --extract "$package" root; done

# An absolute link would lead to this machine's own files.
find root -type l -lname '/*' | while read -r link; do
  ln -sfnr "root$(readlink "$link")" "$link"
done
mv root "$folder"
rm -rf "$state"
