// The server escapes all text in the HTML that it sends.
new EventSource('/shared').onmessage = event => {
  document.getElementById('shared').innerHTML = event.data;
};

// A photo is posted as it is, so that the server can stream it to the pod.
for (const input of document.querySelectorAll('input[type=file]')) {
  input.onchange = async () => {
    const response = await fetch(input.dataset.action, { method: 'POST', body: input.files[0] });
    if (response.ok) location.reload();
    else document.body.innerHTML = await response.text();
  };
}
